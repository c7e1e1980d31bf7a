import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { WorkerLoop } from '@waypost/worker-loop';
import { SETTINGS, type Settings } from '@waypost/settings';
import { type DefaultJobOptions, Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { type DueWork, refill } from './job-feed';
import { type JobHandler, JobWorker } from './job-worker';

/** Every so many milliseconds, beginning at once; or by a cron pattern, in UTC. */
export type Timing = { every: number } | { pattern: string };

export interface Feed<Data> {
  concurrency: number;
  due: DueWork<Data>;
  run: JobHandler<Data>;
}

const retention = { removeOnComplete: true, removeOnFail: { count: 1000, age: 7 * 86_400 } };
const scheduleCheckMs = 2000;
const feedMs = 1000;

/**
 * Queues, workers and schedules. Define them in a constructor or in `onModuleInit`; they start and stop with the app.
 * Redis may lose its jobs, so work that must be done is also written down in PostgreSQL.
 */
@Injectable()
export class Jobs implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly queues: Queue[] = [];
  private readonly starters: (() => { close(): Promise<void> })[] = [];
  private workers: { close(): Promise<void> }[] = [];
  private readonly schedules: { queue: Queue; timing: Timing; stored: boolean }[] = [];
  private readonly feeds: WorkerLoop[] = [];
  private readonly keeper = new WorkerLoop('Schedules', () => this.keepSchedules(), scheduleCheckMs, {
    idleBackoff: 'long',
  });

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly redis: Redis,
  ) {}

  /** A queue whose calls fail at once while Redis is away. A job is removed when it completes, which frees its id. */
  queue<Data>(name: string, defaults: DefaultJobOptions = {}): Queue<Data> {
    const queue = new Queue<Data>(name, {
      connection: this.redis,
      prefix: prefixOf(name),
      defaultJobOptions: { ...retention, stackTraceLimit: 1, ...defaults },
      // Either step would make a queue that was opened without Redis hang, or fail for good.
      skipWaitingForReady: true,
      skipVersionCheck: true,
    });
    queue.on('error', () => undefined); // the connection reports an outage, and a failed call rejects
    this.queues.push(queue);
    return queue;
  }

  /** Runs the jobs of a queue, up to `concurrency` at a time in each process. */
  work<Data>({ name }: Queue<Data>, concurrency: number, handler: JobHandler<Data>, { unhurried = false } = {}): void {
    const { settings } = this;
    this.starters.push(
      () => new JobWorker({ settings, prefix: prefixOf(name), name, concurrency, unhurried }, handler),
    );
  }

  /**
   * A queue for work that is written down elsewhere, and that stays due until a job has done it. Gives a function that
   * looks for due work at once.
   */
  feed<Data>(name: string, { concurrency, due, run }: Feed<Data>): () => void {
    const queue = this.queue<Data>(name);
    const step = async (): Promise<boolean> => {
      if (this.redis.status === 'ready') await refill(queue, due);
      return false;
    };
    const loop = new WorkerLoop(`Jobs (${name})`, step, feedMs, { idleBackoff: 'short' });
    this.feeds.push(loop);
    this.work(queue, concurrency, async (job, stopping) => {
      await run(job, stopping);
      loop.wake();
    });
    return () => loop.wake();
  }

  /** Each turn runs in one of the processes. A turn that outlasts its period may overlap the next in another. */
  schedule(name: string, timing: Timing, run: (stopping: AbortSignal) => Promise<void>): void {
    const queue = this.queue(name);
    this.schedules.push({ queue, timing, stored: false });
    this.work(queue, 1, (_job, stopping) => run(stopping), { unhurried: true });
  }

  onApplicationBootstrap(): void {
    this.workers = this.starters.map((start) => start());
    for (const feed of this.feeds) feed.start();
    if (this.schedules.length > 0) this.keeper.start();
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.all([
      ...[this.keeper, ...this.feeds].map((loop) => loop.stop()),
      ...this.workers.map((worker) => worker.close()),
    ]);
    await Promise.all(this.queues.map((queue) => queue.close()));
  }

  /** A schedule lives by always having its next job queued, so one without a job has been lost. */
  private async keepSchedules(): Promise<boolean> {
    if (this.redis.status !== 'ready') return false;
    for (const schedule of this.schedules) {
      const { queue, timing } = schedule;
      if (schedule.stored && (await queue.getJobCountByTypes('delayed', 'waiting', 'active')) > 0) continue;
      await queue.upsertJobScheduler(queue.name, { ...timing, tz: 'UTC' });
      schedule.stored = true;
    }
    return false;
  }
}

/** The braces keep a queue's keys in one slot of a Redis Cluster. */
function prefixOf(name: string): string {
  return `waypost:{jobs-${name}}`;
}
