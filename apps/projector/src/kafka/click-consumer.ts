import { Inject, Injectable, Logger, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import type { EnrichedClick } from '@waypost/click-store';
import { ClickStream } from '@waypost/click-stream';
import { yieldToEventLoop } from '@waypost/concurrency';
import { KafkaCluster, GroupConsumer, type ConsumedMessage } from '@waypost/kafka';
import { SETTINGS, type Settings } from '@waypost/settings';
import { markActive, WorkerLoop } from '@waypost/worker-loop';
import { Redis } from 'ioredis';
import { ClickCounter } from '../clicks/count/click-counter';
import { withShutdownTimeout } from '../coordination/shutdown-timeout';
import { parseClickMessage } from './cloud-events';
import { kafkaMode } from './kafka-mode';

const messagesPerYield = 500;

/**
 * Counts the clicks in the Kafka topic. An offset is committed only after its clicks are counted, and counting is
 * idempotent.
 */
@Injectable()
export class ClickConsumer implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly topic: string;
  private readonly groupId: string;
  private readonly logger = new Logger('Clicks');
  private readonly consumer: GroupConsumer;
  private readonly stream: ClickStream;
  private readonly drainCheck = new WorkerLoop('Kafka drain', () => this.checkDrained(), 2000);
  private drained = false;

  constructor(
    private readonly counter: ClickCounter,
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly cluster: KafkaCluster,
    redis: Redis,
  ) {
    const topic = (this.topic = cluster.nameOf('clicks'));
    const groupId = (this.groupId = cluster.nameOf('statistics'));
    this.consumer = new GroupConsumer(cluster, { topic, groupId, read: (messages) => this.count(messages) });
    this.stream = new ClickStream(redis);
  }

  onApplicationBootstrap(): void {
    if (kafkaMode(this.settings) !== 'off') this.consumer.start();
    if (kafkaMode(this.settings) === 'draining') this.drainCheck.start();
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.all([withShutdownTimeout(this.consumer.stop()), withShutdownTimeout(this.drainCheck.stop())]);
  }

  private async count(messages: ConsumedMessage[]): Promise<void> {
    const clicks: EnrichedClick[] = [];
    const unreadable: ConsumedMessage[] = [];
    for (const [index, message] of messages.entries()) {
      // This process also projects changes to routes, which must not wait behind a backlog.
      if ((index + 1) % messagesPerYield === 0) await yieldToEventLoop();
      const click = parseClickMessage(message.value);
      if (click) clicks.push(click);
      else unreadable.push(message);
    }
    await this.counter.count(clicks);
    markActive();
    if (unreadable.length > 0) await this.deadLetter(unreadable);
  }

  private async deadLetter(messages: ConsumedMessage[]): Promise<void> {
    for (const { partition, offset, value } of messages) {
      const entryId = `${this.topic}/${partition}/${offset}`;
      await this.stream.deadLetter({ entryId, count: 1, text: `${entryId} ${value}` });
    }
    await this.stream.countDropped(messages.length);
    this.logger.warn(`Moved ${messages.length} unreadable messages of ${this.topic} to the dead-letter list`);
  }

  /** While Kafka is being switched off, logs when every click in the topic has been counted. */
  private async checkDrained(): Promise<boolean> {
    const logger = new Logger('Kafka');
    const drained = await this.cluster.hasNoLag(this.topic, this.groupId);
    if (drained && !this.drained) logger.log(`Drained: every click in ${this.topic} is counted`);
    if (!drained && this.drained) logger.warn(`Not drained after all: something still writes to ${this.topic}`);
    this.drained = drained;
    return false;
  }
}
