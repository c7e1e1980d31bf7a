import kafkajs, { type ICustomPartitioner, type Producer, type Transaction } from 'kafkajs';
import { type KafkaCluster, RETRY } from './cluster';
import { kafkaError, rootCause } from './errors';
import { kafkaLimits } from './limits';
import { batchMessages, type Message } from './message-batches';

interface Session {
  producer: Producer;
  /** The partitions of the current send that have not acknowledged it yet. */
  unacknowledged: Set<number>;
}

/**
 * The single writer of a topic. All publishers of a topic share one transactional id, so the broker fences off earlier
 * ones when a new one starts. Make one call at a time, because kafkajs can lose concurrent sends.
 */
export class Publisher {
  private session: Session | undefined;
  private maxBytes: number = kafkaLimits.maxSendBytes;

  constructor(
    private readonly cluster: KafkaCluster,
    private readonly topic: string,
  ) {}

  /**
   * Fences off other publishers. Call it before reading what to publish, so that stale data cannot follow newer data.
   */
  async initTransactions(): Promise<void> {
    if (this.session) return;
    const { producer } = (this.session = this.newSession());
    try {
      await this.cluster.createIfMissing(this.topic);
      await producer.connect();
      // kafkajs initialises the transactional id, and so fences off the others, with its first transaction.
      await (await producer.transaction()).abort();
    } catch (error) {
      this.disconnect();
      throw kafkaError(error);
    }
  }

  /** Publishes all of the messages or none. After a failure it may have been all, and the session is closed. */
  async publish(messages: Iterable<Message>): Promise<void> {
    const { session } = this;
    if (!session) throw new Error(`This publisher has not taken over ${this.topic}`);
    try {
      const transaction = await session.producer.transaction();
      for (const batch of batchMessages(messages, this.maxBytes)) await this.send(session, transaction, batch);
      await transaction.commit();
    } catch (error) {
      const { type } = Object(rootCause(error)) as { type?: string };
      if (type === 'MESSAGE_TOO_LARGE') this.maxBytes = Math.max(kafkaLimits.minSendBytes, this.maxBytes / 2);
      this.disconnect();
      throw kafkaError(error);
    }
  }

  /** Does not wait for the broker, because the next publisher aborts any transaction that is left open. */
  disconnect(): void {
    this.session?.producer.disconnect().catch(() => undefined);
    this.session = undefined;
  }

  private async send({ unacknowledged }: Session, transaction: Transaction, messages: Message[]): Promise<void> {
    unacknowledged.clear();
    const compression = kafkajs.CompressionTypes.GZIP;
    const acknowledgements = await transaction.send({ topic: this.topic, messages, compression, acks: -1 });
    // On a retry, kafkajs silently skips a partition whose new leader has already answered for other partitions.
    for (const { partition } of acknowledgements) unacknowledged.delete(partition);
    if (unacknowledged.size > 0) throw new Error(`A partition of ${this.topic} moved during a send`);
  }

  private newSession(): Session {
    const unacknowledged = new Set<number>();
    // Maps keys to the same partitions as the Java client does.
    const choose = kafkajs.Partitioners.DefaultPartitioner();
    const createPartitioner: ICustomPartitioner = () => (args) => {
      const partition = choose(args);
      unacknowledged.add(partition);
      return partition;
    };
    const producer = this.cluster.client.producer({
      transactionalId: this.topic,
      allowAutoTopicCreation: false,
      createPartitioner,
      retry: RETRY,
    });
    return { producer, unacknowledged };
  }
}
