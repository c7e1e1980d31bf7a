import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { SETTINGS, type Settings } from '@waypost/settings';
import { WorkerLoop } from '@waypost/worker-loop';
import { type DefaultJobOptions, Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { type DueWork, enqueueDueJobs } from './due-jobs';
import { type JobHandler, JobWorker } from './job-worker';
import { jobLimits } from './limits';

export interface PolledWork<Data> {
  concurrency: number;
  due: DueWork<Data>;
  run: JobHandler<Data>;
}

const retention = {
  removeOnComplete: true,
  removeOnFail: { count: jobLimits.failedJobsKept, age: jobLimits.failedJobRetentionMs / 1000 },
};
const scheduleCheckMs = 2000;

/**
 * Queues, workers, schedules and loops. Define them in a constructor or in `onModuleInit`; they start and stop with the
 * app. Redis may lose its jobs, so work that must not be lost is also recorded in PostgreSQL.
 */
@Injectable()
export class Jobs implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly queues: Queue[] = [];
  private readonly workerFactories: (() => { close(): Promise<void> })[] = [];
  private workers: { close(): Promise<void> }[] = [];
  private readonly schedules: { queue: Queue; timing: { every: number }; stored: boolean }[] = [];
  private readonly loops: WorkerLoop[] = [];

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly redis: Redis,
  ) {}

  /** A queue whose calls fail at once while Redis is down. A job is removed when it completes, which frees its id. */
  queue<Data>(name: string, defaults: DefaultJobOptions = {}): Queue<Data> {
    const queue = new Queue<Data>(name, {
      connection: this.redis,
      prefix: prefixOf(name),
      defaultJobOptions: { ...retention, stackTraceLimit: 1, ...defaults },
      // Either check would make a queue that was opened while Redis was down hang, or fail permanently.
      skipWaitingForReady: true,
      skipVersionCheck: true,
    });
    queue.on('error', () => undefined); // The connection logs outages, and a failed call rejects.
    this.queues.push(queue);
    return queue;
  }

  /** Runs the jobs of a queue, up to `concurrency` at a time in each process. */
  work<Data>(
    { name }: Queue<Data>,
    concurrency: number,
    handler: JobHandler<Data>,
    stalledCheckMs: number = jobLimits.stalledCheckMs,
  ): void {
    const options = { prefix: prefixOf(name), concurrency, stalledInterval: stalledCheckMs };
    this.workerFactories.push(() => new JobWorker(this.settings, name, options, handler));
  }

  /** A loop that runs in every process. */
  loop(...args: ConstructorParameters<typeof WorkerLoop>): WorkerLoop {
    const loop = new WorkerLoop(...args);
    this.loops.push(loop);
    return loop;
  }

  /**
   * Polls for work that is recorded elsewhere, such as in a table, and runs it as jobs. The work must stay due until a
   * job has done it. Returns a function that polls at once.
   */
  poll<Data>(name: string, { concurrency, due, run }: PolledWork<Data>): () => void {
    const queue = this.queue<Data>(name);
    const step = async (): Promise<boolean> => {
      if (this.redis.status === 'ready') await enqueueDueJobs(queue, due);
      return false;
    };
    const loop = this.loop(`Jobs (${name})`, step, jobLimits.feedPollMs, { idleBackoff: 'short' });
    this.work(queue, concurrency, async (job, stopping) => {
      await run(job, stopping);
      loop.wake();
    });
    return () => loop.wake();
  }

  /** Runs at once, then `every` so many milliseconds, in one of the processes. A slow run may overlap the next. */
  schedule(name: string, timing: { every: number }, run: (stopping: AbortSignal) => Promise<void>): void {
    const queue = this.queue(name);
    this.schedules.push({ queue, timing, stored: false });
    this.work(queue, 1, (_job, stopping) => run(stopping), jobLimits.scheduledStalledCheckMs);
  }

  onApplicationBootstrap(): void {
    this.workers = this.workerFactories.map((create) => create());
    if (this.schedules.length > 0) {
      this.loop('Schedules', () => this.restoreSchedules(), scheduleCheckMs, { idleBackoff: 'long' });
    }
    for (const loop of this.loops) loop.start();
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.all([...this.loops.map((loop) => loop.stop()), ...this.workers.map((worker) => worker.close())]);
    await Promise.all(this.queues.map((queue) => queue.close()));
  }

  /** A schedule always has its next job queued, so a schedule without a job has been lost by Redis. */
  private async restoreSchedules(): Promise<boolean> {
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
