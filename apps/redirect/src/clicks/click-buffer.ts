import { setTimeout as sleep } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import type { ClickBatch } from '@waypost/click-stream';
import { WorkerLoop } from '@waypost/worker-loop';
import { redirectLimits } from '../limits';

export interface ClickSink {
  write(batch: ClickBatch): Promise<void>;
  countDropped(clicks: number): Promise<void>;
}

const batchesPerStep = 100;
/** At shutdown, this is long enough to make a connection again that has just been lost. */
const closeTimeoutMs = 3000;

/** Holds the clicks that Redis has not taken, and retries them. Once it is full, further clicks are dropped and counted. */
export class ClickBuffer {
  /** While this is true, new clicks come straight here, and visitors do not wait for Redis at all. */
  redisIsAway = false;
  /** How many clicks it holds now, and how many it has dropped in all. */
  readonly clicks = { held: 0, dropped: 0 };

  private readonly logger = new Logger('Clicks');
  private readonly loop = new WorkerLoop('Click buffer', () => this.flush(), 1000, { idleBackoff: 'long' });
  private readonly batches: ClickBatch[] = [];
  private size = 0;
  private dropped = 0;

  /** `maxSize` counts the characters of the encoded clicks. */
  constructor(
    private readonly sink: ClickSink,
    private readonly maxSize = redirectLimits.bufferedClickCharacters,
  ) {
    this.loop.start();
  }

  add(batch: ClickBatch): void {
    this.redisIsAway = true;
    if (this.size + batch.text.length <= this.maxSize) {
      this.batches.push(batch);
      this.size += batch.text.length;
      this.clicks.held += batch.count;
    } else {
      if (this.dropped === 0) this.logger.warn('The click buffer is full; clicks are dropped until Redis is back');
      this.dropped += batch.count;
      this.clicks.dropped += batch.count;
    }
    this.loop.wake();
  }

  /** Called when Redis is back, so that visitors wait for it again. */
  retry(): void {
    this.redisIsAway = false;
    this.loop.wake();
  }

  async close(): Promise<void> {
    await this.loop.stop();
    const deadline = performance.now() + closeTimeoutMs;
    while (true) {
      try {
        while (await this.flush());
        return;
      } catch {
        if (performance.now() >= deadline) break;
        await sleep(50);
      }
    }
    this.logger.error(`Stopping while Redis is away: ${this.clicks.held + this.dropped} clicks are lost`);
  }

  private async flush(): Promise<boolean> {
    const oldest = this.batches.slice(0, batchesPerStep);
    await Promise.all(oldest.map((batch) => this.sink.write(batch)));
    this.batches.splice(0, oldest.length);
    for (const batch of oldest) {
      this.size -= batch.text.length;
      this.clicks.held -= batch.count;
    }

    const { dropped } = this;
    if (dropped > 0) await this.sink.countDropped(dropped);
    this.dropped -= dropped;
    this.redisIsAway = false;
    return this.batches.length > 0;
  }
}
