import { randomBytes } from 'node:crypto';
import { type BeforeApplicationShutdown, Inject, Injectable, Logger, type OnModuleInit } from '@nestjs/common';
import { type ClickBatch, ClickPartitioner, encodeBatch, type RawClick } from '@waypost/click-stream';
import { waitForBatch, withTimeout } from '@waypost/concurrency';
import { registerCounter, registerGauge } from '@waypost/metrics';
import { connectRedis, waitForFirstAttempt } from '@waypost/redis';
import { SETTINGS, type Settings } from '@waypost/settings';
import type { Redis } from 'ioredis';
import { ClickBuffer } from './click-buffer';

/** A visitor waits at most this long for their click to be stored, including the wait for the batch before theirs. */
const timeoutMs = 250;
/** A batch does not wait to grow beyond this. If it held every visitor, the process would idle while Redis works. */
const preferredBatchSize = 28;

/** The clicks that will share the next write. */
class OpenBatch {
  readonly clicks: RawClick[] = [];
  readonly deadline = performance.now() + timeoutMs;
  release: () => void = () => undefined;
  readonly released = new Promise<void>((resolve) => (this.release = resolve));
}

/** Writes clicks to Redis in batches. Clicks that Redis does not take in time go to a buffer. */
@Injectable()
export class ClickRecorder implements OnModuleInit, BeforeApplicationShutdown {
  private readonly logger = new Logger('Clicks');
  /** Clicks have their own connection, so that a write never queues behind reads. */
  private readonly redis: Redis;
  private readonly stream: ClickPartitioner;
  private readonly buffer: ClickBuffer;
  private readonly processId = randomBytes(9).toString('base64url');
  private batchCount = 0;
  private open: OpenBatch | undefined;
  private writing: Promise<void> | undefined;
  private lastWrite: Promise<void> | undefined;
  private overflowing = false;
  private refused = 0;

  constructor(@Inject(SETTINGS) private readonly settings: Settings) {
    this.redis = connectRedis(settings, 'clicks');
    this.stream = new ClickPartitioner(this.redis, settings.WAYPOST_CLICK_STREAMS);
    this.buffer = new ClickBuffer({
      write: (batch) => this.write(batch),
      countDropped: (clicks) => this.stream.countDropped(clicks),
    });
    this.redis.on('ready', () => this.buffer.retry());
    registerGauge(
      { name: 'waypost_clicks_buffered', help: 'Clicks held in memory until Redis takes them.' },
      () => this.buffer.clicks.held,
    );
    registerCounter(
      { name: 'waypost_clicks_dropped_total', help: 'Clicks for which there was no room.', label: 'full' },
      () => ({ buffer: this.buffer.clicks.dropped, backlog: this.refused }),
    );
  }

  async onModuleInit(): Promise<void> {
    if (this.redis.status !== 'ready') await waitForFirstAttempt(this.redis);
  }

  /** Resolves when Redis has stored the click, or has failed to in time. It never rejects. */
  record(click: RawClick): Promise<void> {
    const batch = (this.open ??= new OpenBatch());
    batch.clicks.push(click);
    this.writing ??= this.writeBatches();
    return batch.released;
  }

  async beforeApplicationShutdown(): Promise<void> {
    await this.writing;
    await this.lastWrite;
    await this.buffer.close();
    this.redis.disconnect();
  }

  /** The next batch fills while one is being written, because fewer and larger writes cost both sides less. */
  private async writeBatches(): Promise<void> {
    while (this.open) {
      const { clicks, deadline, release } = this.open;
      await waitForBatch(() => clicks.length, preferredBatchSize);
      this.open = undefined;
      const batch = encodeBatch(`${this.processId}.${(this.batchCount++).toString(36)}`, clicks);
      this.lastWrite = this.writeOrBuffer(batch);
      await withTimeout(this.lastWrite, Math.max(1, Math.floor(deadline - performance.now())), () => undefined);
      release();
    }
    this.writing = undefined;
  }

  /**
   * A write gets the full timeout even if its visitors go on sooner, because their wait before it says nothing about
   * Redis. A buffered batch may reach Redis twice, and the ids of its clicks let the projector count them once.
   */
  private async writeOrBuffer(batch: ClickBatch): Promise<void> {
    if (this.buffer.redisIsAway) return this.buffer.add(batch);
    const writing = this.write(batch).then(
      () => true,
      () => false,
    );
    if (!(await withTimeout(writing, timeoutMs, () => false))) this.buffer.add(batch);
  }

  private async write(batch: ClickBatch): Promise<void> {
    const accepted = await this.stream.append(batch, this.settings.WAYPOST_CLICK_BACKLOG);
    if (!accepted && !this.overflowing) {
      this.logger.warn(
        'The backlog has reached WAYPOST_CLICK_BACKLOG; clicks are dropped until the projector catches up',
      );
    }
    this.overflowing = !accepted;
    if (!accepted) this.refused += batch.count;
  }
}
