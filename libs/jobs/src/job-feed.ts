import { isIdle } from '@waypost/worker-loop';
import type { Queue } from 'bullmq';

export interface DueJob<Data> {
  /** While a job with this id is queued or running, no second one is added. No colon, and not a number. */
  id: string;
  data: Data;
}

/** Lists work that is due, most urgent first. A job may come after its work is done, so it must look again. */
export type DueWork<Data> = (limit: number) => Promise<DueJob<Data>[]>;

const batch = 200;

/** Refills a queue only when nothing waits in it, which bounds it however much work is due. */
export async function refill<Data>(queue: Queue, due: DueWork<Data>): Promise<void> {
  // A quiet process seldom has work due, and then need not ask Redis.
  if (isIdle() && (await due(1)).length === 0) return;
  if ((await queue.getWaitingCount()) > 0) return;
  const jobs = await due(batch);
  if (jobs.length === 0) return;
  // A failed job that was kept would hold on to its id.
  await queue.addBulk(
    jobs.map(({ id, data }) => ({ name: queue.name, data, opts: { jobId: id, removeOnFail: true } })),
  );
}
