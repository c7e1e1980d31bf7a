import { setTimeout as sleep } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import { WorkerLoop } from '@waypost/worker-loop';
import type { ClickBatch } from '@waypost/click-stream';

export interface ClickSink {
  write(batch: ClickBatch): Promise<void>;
  countDropped(clicks: number): Promise<void>;
}

const batchesPerStep = 100;
/** Enough for a connection that has just been lost to be made again. */
const closingMs = 3000;

/** Holds the clicks that Redis has not taken, and keeps offering them. Past its bound, clicks are dropped and counted. */
export class ClickBuffer {
  /** While this holds, new clicks come straight here, and visitors do not wait for Redis at all. */
  redisIsAway = false;
  /** How many clicks it holds now, and how many it has ever had no room for. */
  readonly clicks = { held: 0, dropped: 0 };

  private readonly logger = new Logger('Clicks');
  private readonly loop = new WorkerLoop('Click buffer', () => this.offer(), 1000, { idleBackoff: 'long' });
  private readonly batches: ClickBatch[] = [];
  private size = 0;
  private dropped = 0;

  /** `largestSize` counts the characters of the encoded clicks. */
  constructor(
    private readonly sink: ClickSink,
    private readonly largestSize = 32_000_000,
  ) {
    this.loop.start();
  }

  add(batch: ClickBatch): void {
    this.redisIsAway = true;
    if (this.size + batch.text.length <= this.largestSize) {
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

  /** Redis is back: visitors wait for it again. */
  retry(): void {
    this.redisIsAway = false;
    this.loop.wake();
  }

  async close(): Promise<void> {
    await this.loop.stop();
    const deadline = performance.now() + closingMs;
    while (true) {
      try {
        while (await this.offer());
        return;
      } catch {
        if (performance.now() >= deadline) break;
        await sleep(50);
      }
    }
    this.logger.error(`Stopping while Redis is away: ${this.clicks.held + this.dropped} clicks are lost`);
  }

  private async offer(): Promise<boolean> {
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
