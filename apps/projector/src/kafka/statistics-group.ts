import { Inject, Injectable, Logger, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { yieldToEventLoop } from '@waypost/concurrency';
import { markActive } from '@waypost/worker-loop';
import type { EnrichedClick } from '@waypost/click-store';
import { ClickStream } from '@waypost/click-stream';
import { Cluster, GroupReader, type Received } from '@waypost/kafka';
import { SETTINGS, type Settings } from '@waypost/settings';
import { Redis } from 'ioredis';
import { ClickCounter } from '../clicks/count/click-counter';
import { waitBriefly } from '../turns/turn';
import { clickIn } from './cloud-events';
import { kafkaMode } from './kafka-mode';

const messagesPerTurn = 500;

/** Kafka → count. An offset moves only after its clicks are counted, and counting a click again adds nothing. */
@Injectable()
export class StatisticsGroup implements OnApplicationBootstrap, OnModuleDestroy {
  readonly topic: string;
  readonly groupId: string;
  private readonly logger = new Logger('Clicks');
  private readonly reader: GroupReader;
  private readonly stream: ClickStream;

  constructor(
    private readonly counter: ClickCounter,
    @Inject(SETTINGS) private readonly settings: Settings,
    cluster: Cluster,
    redis: Redis,
  ) {
    const topic = (this.topic = cluster.nameOf('clicks'));
    const groupId = (this.groupId = cluster.nameOf('statistics'));
    this.reader = new GroupReader(cluster, { topic, groupId, read: (messages) => this.count(messages) });
    this.stream = new ClickStream(redis);
  }

  onApplicationBootstrap(): void {
    if (kafkaMode(this.settings) !== 'off') this.reader.start();
  }

  onModuleDestroy(): Promise<void> {
    return waitBriefly(this.reader.stop());
  }

  private async count(messages: Received[]): Promise<void> {
    const clicks: EnrichedClick[] = [];
    const unreadable: Received[] = [];
    for (const [index, message] of messages.entries()) {
      // Changes to links go through this process too, and must not wait for a backlog.
      if ((index + 1) % messagesPerTurn === 0) await yieldToEventLoop();
      const click = clickIn(message.value);
      if (click) clicks.push(click);
      else unreadable.push(message);
    }
    await this.counter.count(clicks);
    markActive();
    if (unreadable.length > 0) await this.setAside(unreadable);
  }

  private async setAside(messages: Received[]): Promise<void> {
    for (const { partition, offset, value } of messages) {
      const entryId = `${this.topic}/${partition}/${offset}`;
      await this.stream.setAside({ entryId, count: 1, text: `${entryId} ${value}` });
    }
    await this.stream.countDropped(messages.length);
    this.logger.warn(`Set aside ${messages.length} messages of ${this.topic} that could not be read`);
  }
}
