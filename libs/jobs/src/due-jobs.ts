import { isIdle } from '@waypost/worker-loop';
import type { Queue } from 'bullmq';
import { jobLimits } from './limits';

export interface DueJob<Data> {
  /** Deduplicates jobs that are queued or running. BullMQ requires that it has no colon and is not a number. */
  id: string;
  data: Data;
}

/** Lists the work that is due, most urgent first. A job must check that its work is still due when it runs. */
export type DueWork<Data> = (limit: number) => Promise<DueJob<Data>[]>;

/** Adds jobs only when the queue is empty, which bounds its length however much work is due. */
export async function enqueueDueJobs<Data>(queue: Queue, due: DueWork<Data>): Promise<void> {
  // An idle process seldom has work due, so asking the source first usually saves the call to Redis.
  if (isIdle() && (await due(1)).length === 0) return;
  if ((await queue.getWaitingCount()) > 0) return;
  const jobs = await due(jobLimits.enqueuedAtOnce);
  if (jobs.length === 0) return;
  // A failed job is removed, because it would otherwise block its id.
  await queue.addBulk(
    jobs.map(({ id, data }) => ({ name: queue.name, data, opts: { jobId: id, removeOnFail: true } })),
  );
}
