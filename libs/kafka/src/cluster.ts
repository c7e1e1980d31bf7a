import { Logger } from '@nestjs/common';
import type { Settings } from '@waypost/settings';
import kafkajs, { type Admin, type Kafka } from 'kafkajs';
import { mendIdleTimer } from './idle-timer';
import { saslOf, tlsOf } from './security';

/** Rides out a change of leader. After a longer failure, the caller starts again on a new connection. */
export const RETRY = { initialRetryTime: 25, maxRetryTime: 1000, retries: 7 };

const topicSettings = [
  { name: 'cleanup.policy', value: 'delete' },
  // The only compression that kafkajs reads. The broker converts what anyone sends in another.
  { name: 'compression.type', value: 'gzip' },
];

/** The brokers that the settings name. Making one checks the settings, and connects to nothing. */
export class Cluster {
  readonly client: Kafka;

  constructor(private readonly settings: Settings) {
    mendIdleTimer();
    const logger = new Logger('Kafka');
    this.client = new kafkajs.Kafka({
      clientId: 'waypost',
      brokers: settings.KAFKA_BROKERS ?? [],
      ssl: tlsOf(settings),
      sasl: saslOf(settings),
      connectionTimeout: 10_000,
      requestTimeout: 20_000,
      retry: RETRY,
      // kafkajs reports every try as an error. What lasts is thrown, and logged once by the caller.
      logLevel: kafkajs.logLevel[settings.WAYPOST_LOG_LEVEL === 'debug' ? 'INFO' : 'NOTHING'],
      logCreator: () => (entry) => logger.debug(entry.log.message),
    });
  }

  /** The full name of a topic or a group. */
  nameOf(name: string): string {
    return `${this.settings.KAFKA_TOPIC_PREFIX}.${name}`;
  }

  /** Looks first, so that a user who may not create topics can work with those that exist. */
  createIfMissing(topic: string): Promise<void> {
    const { KAFKA_PARTITIONS: numPartitions, KAFKA_REPLICATION_FACTOR: replicationFactor } = this.settings;
    return this.withAdmin(async (admin) => {
      if ((await admin.listTopics()).includes(topic)) return;
      const topics = [{ topic, numPartitions, replicationFactor, configEntries: topicSettings }];
      await admin.createTopics({ topics, waitForLeaders: false });
    });
  }

  /** Whether a group has dealt with everything that is in a topic. */
  isReadToEnd(topic: string, groupId: string): Promise<boolean> {
    return this.withAdmin(async (admin) => {
      const ends = await admin.fetchTopicOffsets(topic);
      const [read] = await admin.fetchOffsets({ groupId, topics: [topic] });
      const offsets = new Map(read?.partitions.map(({ partition, offset }) => [partition, Number(offset)]));
      return ends.every(({ partition, low, high }) => low === high || (offsets.get(partition) ?? -1) >= Number(high));
    });
  }

  private async withAdmin<T>(work: (admin: Admin) => Promise<T>): Promise<T> {
    const admin = this.client.admin({ retry: RETRY });
    try {
      await admin.connect();
      return await work(admin);
    } finally {
      await admin.disconnect();
    }
  }
}
