import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import { messageOf } from '@waypost/logging';
import { connectForWorker } from '@waypost/redis';
import type { Settings } from '@waypost/settings';
import { type Job, WaitingError, Worker } from 'bullmq';
import type { Redis } from 'ioredis';

/** A job may run more than once. `stopping` fires at shutdown; a job that then throws goes back to its queue. */
export type JobHandler<Data> = (job: Job<Data>, stopping: AbortSignal) => Promise<void>;

const closeMs = 3000;
const quietMs = 60_000;

interface WorkerOptions {
  settings: Settings;
  prefix: string;
  name: string;
  concurrency: number;
  /** Nobody waits for its jobs, so it looks less often for those of a killed process. */
  unhurried?: boolean;
}

/** A BullMQ worker that waits quietly for Redis, and that stops in time whether Redis is there or not. */
export class JobWorker<Data> {
  private readonly logger: Logger;
  private readonly stopping = new AbortController();
  private readonly connection: Redis;
  private readonly worker: Worker<Data>;
  private quietUntil = 0;

  constructor(
    { settings, prefix, name, concurrency, unhurried }: WorkerOptions,
    private readonly handler: JobHandler<Data>,
  ) {
    this.logger = new Logger(`Jobs (${name})`);
    setMaxListeners(0, this.stopping.signal);
    this.connection = connectForWorker(settings);
    this.worker = new Worker<Data>(name, (job, token) => this.run(job, token), {
      connection: this.connection,
      prefix,
      concurrency,
      runRetryDelay: 1000,
      drainDelay: 10,
      // The jobs of a killed process go to another within half a minute, or unhurried within 80 s.
      lockDuration: 20_000,
      stalledInterval: unhurried ? 30_000 : 5000,
      maxStalledCount: 5,
    });
    this.worker.on('error', (error) => {
      // The app's own connection reports an outage.
      if (this.connection.status === 'ready' && !('syscall' in error)) this.warn(messageOf(error));
    });
    this.worker.on('failed', (job, error) => {
      if (job?.finishedOn !== undefined) this.warn(`A job failed: ${messageOf(error)}`);
    });
  }

  async close(): Promise<void> {
    this.stopping.abort();
    const closed = this.worker.close(this.connection.status !== 'ready');
    await Promise.race([closed, sleep(closeMs, undefined, { ref: false })]);
    this.connection.disconnect();
  }

  private async run(job: Job<Data>, token: string | undefined): Promise<void> {
    try {
      await this.handler(job, this.stopping.signal);
    } catch (error) {
      if (!this.stopping.signal.aborted) throw error;
      await job.moveToWait(token);
      throw new WaitingError();
    }
  }

  /** Whatever fails one job tends to fail them all. */
  private warn(message: string): void {
    if (Date.now() < this.quietUntil) return this.logger.debug(message);
    this.quietUntil = Date.now() + quietMs;
    this.logger.warn(message);
  }
}
