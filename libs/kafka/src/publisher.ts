import kafkajs, { type ICustomPartitioner, type Producer, type Transaction } from 'kafkajs';
import { type Cluster, RETRY } from './cluster';
import { kafkaFailure, rootCause } from './failure';
import { type Message, sendGroups } from './send-groups';

/** A send starts at half of what Kafka takes by default, and shrinks if the topic is set to take less. */
export const sendBytes = { most: 512 * 1024, least: 16 * 1024 };

interface Session {
  producer: Producer;
  /** The partitions that the current send is meant for. */
  addressed: Set<number>;
}

/**
 * The only writer of a topic. All publishers of a topic share one transactional id, so when one takes over, the broker
 * refuses whatever an earlier one still sends. Make one call at a time: kafkajs can lose concurrent sends.
 */
export class Publisher {
  private session: Session | undefined;
  private maxBytes = sendBytes.most;

  constructor(
    private readonly cluster: Cluster,
    private readonly topic: string,
  ) {}

  /** Call it before reading what to publish, so that nothing read before another's turn is published after it. */
  async takeOver(): Promise<void> {
    if (this.session) return;
    const { producer } = (this.session = this.newSession());
    try {
      await this.cluster.createIfMissing(this.topic);
      await producer.connect();
      // The first transaction is what shuts the others out.
      await (await producer.transaction()).abort();
    } catch (error) {
      this.drop();
      throw kafkaFailure(error);
    }
  }

  /** Publishes all or nothing. After a failure it may have been all, and the publisher has to take over again. */
  async publish(messages: Iterable<Message>): Promise<void> {
    const { session } = this;
    if (!session) throw new Error(`This publisher has not taken over ${this.topic}`);
    try {
      const transaction = await session.producer.transaction();
      for (const group of sendGroups(messages, this.maxBytes)) await this.send(session, transaction, group);
      await transaction.commit();
    } catch (error) {
      const { type } = Object(rootCause(error)) as { type?: string };
      if (type === 'MESSAGE_TOO_LARGE') this.maxBytes = Math.max(sendBytes.least, this.maxBytes / 2);
      this.drop();
      throw kafkaFailure(error);
    }
  }

  /** Whoever takes over next aborts an open transaction, so nothing here has to wait for the broker. */
  drop(): void {
    this.session?.producer.disconnect().catch(() => undefined);
    this.session = undefined;
  }

  private async send({ addressed }: Session, transaction: Transaction, messages: Message[]): Promise<void> {
    addressed.clear();
    const compression = kafkajs.CompressionTypes.GZIP;
    const receipts = await transaction.send({ topic: this.topic, messages, compression, acks: -1 });
    // When it retries, kafkajs skips a partition that has moved to a broker which has answered already.
    for (const { partition } of receipts) addressed.delete(partition);
    if (addressed.size > 0) throw new Error(`A partition of ${this.topic} moved during a send`);
  }

  private newSession(): Session {
    const addressed = new Set<number>();
    // The same partitions for a key as the Java client chooses.
    const choose = kafkajs.Partitioners.DefaultPartitioner();
    const createPartitioner: ICustomPartitioner = () => (args) => {
      const partition = choose(args);
      addressed.add(partition);
      return partition;
    };
    const producer = this.cluster.client.producer({
      transactionalId: this.topic,
      allowAutoTopicCreation: false,
      createPartitioner,
      retry: RETRY,
    });
    return { producer, addressed };
  }
}
