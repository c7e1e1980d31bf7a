import { Injectable, Logger, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { WorkerLoop } from '@waypost/app-process';
import { ClickStream, decodeBatch } from '@waypost/click-stream';
import { Redis } from 'ioredis';
import { ClickCounter } from './click-counter';
import { enrich } from './enrich';

const entriesPerStep = 200;

/** Redis stream → enrich → count. An entry leaves the stream only after it is counted, so a crash repeats it. */
@Injectable()
export class ClickPipeline implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly logger = new Logger('Clicks');
  private readonly loop = new WorkerLoop('Clicks', () => this.step(), 200);
  private readonly stream: ClickStream;

  constructor(
    private readonly counter: ClickCounter,
    redis: Redis,
  ) {
    this.stream = new ClickStream(redis);
  }

  onApplicationBootstrap(): void {
    this.loop.start();
  }

  onModuleDestroy(): Promise<void> {
    return this.loop.stop();
  }

  private async step(): Promise<boolean> {
    const entries = await this.stream.oldest(entriesPerStep);
    if (entries.length === 0) return false;
    const clicks = entries.flatMap((entry) => decodeBatch(entry.text));
    await this.counter.count(clicks.map(enrich));
    await this.stream.remove(entries);

    const unreadable = entries.reduce((sum, entry) => sum + entry.count, 0) - clicks.length;
    if (unreadable > 0) {
      this.logger.warn(`Dropped ${unreadable} clicks that could not be read`);
      await this.stream.countDropped(unreadable);
    }
    return entries.length === entriesPerStep;
  }
}
