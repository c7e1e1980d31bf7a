import { Logger } from '@nestjs/common';
import type { Settings } from '@waypost/settings';
import kafkajs, { type Admin, type Kafka } from 'kafkajs';
import { patchIdleTimer } from './idle-timer';
import { kafkaLimits } from './limits';
import { saslOf, tlsOf } from './security';

/** Long enough for a leader election. After a longer failure, the caller starts again on a new connection. */
export const RETRY = { initialRetryTime: 25, maxRetryTime: 1000, retries: 7 };

const topicSettings = [
  { name: 'cleanup.policy', value: 'delete' },
  // kafkajs can read only gzip. With this setting, the broker recompresses whatever other producers send.
  { name: 'compression.type', value: 'gzip' },
];

/** The configured Kafka cluster. The constructor validates the settings, but does not connect. */
export class KafkaCluster {
  readonly client: Kafka;

  constructor(private readonly settings: Settings) {
    patchIdleTimer();
    const logger = new Logger('Kafka');
    this.client = new kafkajs.Kafka({
      clientId: 'waypost',
      brokers: settings.KAFKA_BROKERS ?? [],
      ssl: tlsOf(settings),
      sasl: saslOf(settings),
      connectionTimeout: kafkaLimits.connectionTimeoutMs,
      requestTimeout: kafkaLimits.requestTimeoutMs,
      retry: RETRY,
      // kafkajs logs every retry as an error. A lasting failure is thrown instead, and the caller logs it once.
      logLevel: kafkajs.logLevel[settings.WAYPOST_LOG_LEVEL === 'debug' ? 'INFO' : 'NOTHING'],
      logCreator: () => (entry) => logger.debug(entry.log.message),
    });
  }

  /** The full name of a topic or a group. */
  nameOf(name: string): string {
    return `${this.settings.KAFKA_TOPIC_PREFIX}.${name}`;
  }

  /** Checks first, so that a user without permission to create topics can use existing ones. */
  createIfMissing(topic: string): Promise<void> {
    const { KAFKA_PARTITIONS: numPartitions, KAFKA_REPLICATION_FACTOR: replicationFactor } = this.settings;
    return this.withAdmin(async (admin) => {
      if ((await admin.listTopics()).includes(topic)) return;
      const topics = [{ topic, numPartitions, replicationFactor, configEntries: topicSettings }];
      await admin.createTopics({ topics, waitForLeaders: false });
    });
  }

  /** Whether a consumer group has committed every message in a topic. */
  hasNoLag(topic: string, groupId: string): Promise<boolean> {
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
