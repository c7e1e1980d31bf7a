import { randomBytes } from 'node:crypto';
import { type BeforeApplicationShutdown, Inject, Injectable, Logger, type OnModuleInit } from '@nestjs/common';
import { waitForBatch } from '@waypost/concurrency';
import { type ClickBatch, ClickPartitioner, encodeBatch, type RawClick } from '@waypost/click-stream';
import { connectRedis, waitForFirstAttempt } from '@waypost/redis';
import { SETTINGS, type Settings } from '@waypost/settings';
import type { Redis } from 'ioredis';
import { ClickBuffer } from './click-buffer';

/** Visitors wait no longer than this for Redis to take their click, the wait for the write before theirs included. */
const deadlineMs = 250;
/** The most that a write waits for. Were it to take every visitor, the process would be idle while Redis works. */
const enoughClicks = 28;

/** Writes clicks to Redis in batches, and holds each visitor's answer until theirs is written. */
@Injectable()
export class ClickRecorder implements OnModuleInit, BeforeApplicationShutdown {
  private readonly logger = new Logger('Clicks');
  // A connection of its own, so that a write never queues behind reads.
  private readonly redis: Redis;
  private readonly stream: ClickPartitioner;
  private readonly buffer: ClickBuffer;
  private readonly process = randomBytes(9).toString('base64url');
  private batches = 0;
  private readonly clicks: RawClick[] = [];
  private readonly answers: (() => void)[] = [];
  /** When the first of `clicks` began to wait. */
  private waitingSince = 0;
  private writing: Promise<void> | undefined;
  private lastWrite: Promise<boolean> | undefined;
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
  }

  async onModuleInit(): Promise<void> {
    if (this.redis.status !== 'ready') await waitForFirstAttempt(this.redis);
  }

  get buffered(): number {
    return this.buffer.clicks.held;
  }

  /** By what was full. */
  get dropped(): { buffer: number; backlog: number } {
    return { buffer: this.buffer.clicks.dropped, backlog: this.refused };
  }

  /** Calls `answer` when the visitor may have theirs: Redis has the click, or has not taken it in time. */
  record(click: RawClick, answer: () => void): void {
    if (this.clicks.push(click) === 1) this.waitingSince = performance.now();
    this.answers.push(answer);
    this.writing ??= this.writeAll();
  }

  async beforeApplicationShutdown(): Promise<void> {
    await this.writing;
    await this.lastWrite;
    await this.buffer.close();
    this.redis.disconnect();
  }

  /** While one write is on its way, the next goes on filling: fewer and larger writes cost both sides less. */
  private async writeAll(): Promise<void> {
    do {
      await waitForBatch(() => this.clicks.length, enoughClicks);
      const [clicks, answers] = [this.clicks.splice(0), this.answers.splice(0)];
      const patienceMs = Math.max(1, Math.floor(this.waitingSince + deadlineMs - performance.now()));
      const batch = encodeBatch(`${this.process}.${(this.batches++).toString(36)}`, clicks);
      await within(patienceMs, this.send(batch));
      for (const answer of answers) answer();
    } while (this.clicks.length > 0);
    this.writing = undefined;
  }

  /**
   * A write has the whole deadline, though its visitors may leave sooner: their wait before it says nothing of Redis. A
   * batch that is buffered may reach Redis twice. Its ids let the projector count it once.
   */
  private async send(batch: ClickBatch): Promise<void> {
    if (this.buffer.redisIsAway) return this.buffer.add(batch);
    const written = (this.lastWrite = within(deadlineMs, this.write(batch)));
    if (!(await written)) this.buffer.add(batch);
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

/** Whether `work` succeeds in time. */
function within(ms: number, work: Promise<void>): Promise<boolean> {
  return new Promise((resolve) => {
    const deadline = setTimeout(resolve, ms, false);
    const settle = (succeeded: boolean): void => {
      clearTimeout(deadline);
      resolve(succeeded);
    };
    work.then(
      () => settle(true),
      () => settle(false),
    );
  });
}
