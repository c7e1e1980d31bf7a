import { setMaxListeners } from 'node:events';
import { Logger } from '@nestjs/common';
import { withTimeout } from '@waypost/concurrency';
import { messageOf } from '@waypost/logging';
import { connectForWorker } from '@waypost/redis';
import type { Settings } from '@waypost/settings';
import { type Job, WaitingError, Worker, type WorkerOptions } from 'bullmq';
import type { Redis } from 'ioredis';
import { jobLimits } from './limits';

/** A job may run more than once. `stopping` fires at shutdown; a job that then throws goes back to its queue. */
export type JobHandler<Data> = (job: Job<Data>, stopping: AbortSignal) => Promise<void>;

const closeTimeoutMs = 3000;
const warningIntervalMs = 60_000;

/** A BullMQ worker that waits for Redis without logging, and that stops in time even while Redis is down. */
export class JobWorker<Data> {
  private readonly logger: Logger;
  private readonly stopping = new AbortController();
  private readonly connection: Redis;
  private readonly worker: Worker<Data>;
  private nextWarningAt = 0;

  constructor(
    settings: Settings,
    name: string,
    options: Pick<WorkerOptions, 'prefix' | 'concurrency' | 'stalledInterval'>,
    private readonly handler: JobHandler<Data>,
  ) {
    this.logger = new Logger(`Jobs (${name})`);
    setMaxListeners(0, this.stopping.signal);
    this.connection = connectForWorker(settings);
    this.worker = new Worker<Data>(name, (job, token) => this.run(job, token), {
      connection: this.connection,
      runRetryDelay: 1000,
      drainDelay: 10,
      lockDuration: jobLimits.lockMs,
      maxStalledCount: 5,
      ...options,
    });
    this.worker.on('error', (error) => {
      // Outages are already logged by the app's main connection.
      if (this.connection.status === 'ready' && !('syscall' in error)) this.warn(messageOf(error));
    });
    this.worker.on('failed', (job, error) => {
      if (job?.finishedOn !== undefined) this.warn(`A job failed: ${messageOf(error)}`);
    });
  }

  async close(): Promise<void> {
    this.stopping.abort();
    const closed = this.worker.close(this.connection.status !== 'ready');
    await withTimeout(closed, closeTimeoutMs, () => undefined);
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

  /** Warnings are rate-limited, because whatever fails one job tends to fail them all. */
  private warn(message: string): void {
    if (Date.now() < this.nextWarningAt) return this.logger.debug(message);
    this.nextWarningAt = Date.now() + warningIntervalMs;
    this.logger.warn(message);
  }
}
