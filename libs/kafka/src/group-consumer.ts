import { setTimeout as sleep } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import { messageOf } from '@waypost/logging';
import { WorkerLoop } from '@waypost/worker-loop';
import type { Consumer, EachBatchPayload } from 'kafkajs';
import { type KafkaCluster, RETRY } from './cluster';
import { kafkaError } from './errors';
import { kafkaLimits } from './limits';

export interface ConsumedMessage {
  partition: number;
  offset: string;
  value: string;
}

export interface Subscription {
  topic: string;
  groupId: string;
  /** Receives one partition's messages in order, at least once. It is retried until it succeeds. */
  read(messages: ConsumedMessage[]): Promise<void>;
}

const heartbeatMs = 1000;
const retryMs = 500;

/**
 * A member of a consumer group that rejoins after any outage. It reads uncommitted messages, so a publisher that dies
 * in a transaction blocks nothing. `read` must therefore be idempotent.
 */
export class GroupConsumer {
  private readonly logger: Logger;
  private readonly loop: WorkerLoop;
  private consumer: Consumer | undefined;
  private crash: Error | undefined;

  constructor(
    private readonly cluster: KafkaCluster,
    private readonly subscription: Subscription,
  ) {
    const name = `Kafka group (${subscription.groupId})`;
    this.logger = new Logger(name);
    this.loop = new WorkerLoop(name, () => this.ensureJoined(), 60_000);
  }

  start(): void {
    this.loop.start();
  }

  /** Leaves the group, so that the others get its partitions at once. */
  async stop(): Promise<void> {
    await this.loop.stop();
    await this.leave();
  }

  private async ensureJoined(): Promise<boolean> {
    try {
      if (!this.consumer) await this.join();
      if (this.crash) throw this.crash;
      return false;
    } catch (error) {
      await this.leave();
      throw kafkaError(error);
    }
  }

  private async join(): Promise<void> {
    const { topic, groupId } = this.subscription;
    await this.cluster.createIfMissing(topic);
    const consumer = (this.consumer = this.cluster.client.consumer({
      groupId,
      readUncommitted: true,
      allowAutoTopicCreation: false,
      sessionTimeout: kafkaLimits.sessionTimeoutMs,
      rebalanceTimeout: 30_000,
      heartbeatInterval: heartbeatMs,
      maxWaitTimeInMs: 1000,
      // These are compressed sizes. Each partition's fetch is one call of `read`, so a backlog comes in large batches.
      maxBytesPerPartition: 512 * 1024,
      maxBytes: 1024 * 1024,
      // kafkajs restarts only after some kinds of failure. The worker loop restarts after every kind.
      retry: { ...RETRY, restartOnFailure: () => Promise.resolve(false) },
    }));
    consumer.on(consumer.events.CRASH, ({ payload }) => {
      if (this.consumer !== consumer) return;
      this.crash = payload.error;
      this.loop.wake();
    });
    await consumer.connect();
    await consumer.subscribe({ topic, fromBeginning: true });
    // Without a threshold, a trailing transaction marker is never committed, and the group shows a permanent lag.
    await consumer.run({ autoCommitThreshold: 1, eachBatch: (payload) => this.deliver(payload) });
  }

  private async leave(): Promise<void> {
    const { consumer } = this;
    this.consumer = this.crash = undefined;
    await consumer?.disconnect().catch(() => undefined);
  }

  private async deliver(payload: EachBatchPayload): Promise<void> {
    const { partition, messages } = payload.batch;
    const received = messages.map(({ offset, value }) => ({ partition, offset, value: value?.toString() ?? '' }));
    // A slow batch must not look like a dead member. If a heartbeat fails, the same error recurs after the batch.
    const heartbeats = setInterval(() => void payload.heartbeat().catch(() => undefined), heartbeatMs);
    await this.readWithRetries(received, payload).finally(() => clearInterval(heartbeats));
  }

  /** Gives up, without committing the offset, only when this member stops or the group rebalances. */
  private async readWithRetries(received: ConsumedMessage[], payload: EachBatchPayload): Promise<void> {
    let failure: string | undefined;
    while (true) {
      try {
        await this.subscription.read(received);
        if (failure !== undefined) this.logger.log('Running again');
        return;
      } catch (error) {
        if (!payload.isRunning()) throw error;
        if (messageOf(error) !== failure) this.logger.error(`Held up: ${messageOf(error)}`);
        failure = messageOf(error);
      }
      await sleep(retryMs);
      await payload.heartbeat();
    }
  }
}
