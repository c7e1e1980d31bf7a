import type { Worker } from 'node:cluster';
import { AggregatorRegistry, type Registry } from 'prom-client';
import { registry } from './metrics';
import { withProbeTimeout } from './probe-timeout';
import { addReadinessCheck, notReadyReason } from './readiness';

type Snapshot = Awaited<ReturnType<Registry['getMetricsAsJSON']>>;

const questions = {
  metrics: (): Promise<Snapshot> => registry.getMetricsAsJSON(),
  ready: async (): Promise<boolean> => (await notReadyReason()) === undefined,
};
type Question = keyof typeof questions;
type Answer<Q extends Question> = Awaited<ReturnType<(typeof questions)[Q]>>;

interface WorkerHandle {
  metrics: () => Promise<Snapshot>;
  ready: () => Promise<boolean>;
  last: Snapshot;
}

const workers = new Set<WorkerHandle>();
/** The counters of workers that have exited. Without them a sum would fall, which Prometheus reads as a restart. */
let exitedTotals: Snapshot = [];

/** Call this in a worker. It answers the primary process, which owns the metrics port. */
export function answerPrimary(): void {
  process.on('message', ({ question }: { question?: Question }) => {
    if (!question) return;
    void questions[question]().then((answer) => process.send?.({ question, answer }, () => undefined));
  });
}

/** Call this in the primary process when a worker has started, to include it in the metrics and in readiness. */
export function registerWorker(worker: Worker): void {
  const handle: WorkerHandle = { metrics: requester(worker, 'metrics'), ready: requester(worker, 'ready'), last: [] };
  workers.add(handle);
  worker.once('exit', () => {
    workers.delete(handle);
    exitedTotals = [...exitedTotals, ...handle.last.filter(({ type }) => String(type) !== 'gauge')];
  });
}

export function addWorkerReadinessCheck(): void {
  const assertReady = async ({ ready }: WorkerHandle): Promise<void> => {
    if (!(await ready())) throw new Error('Not ready');
  };
  addReadinessCheck(() => Promise.any([...workers].map(assertReady)), 'No worker is ready');
}

/** Sums the metrics of this process and its workers. A worker that does not answer counts with its last values. */
export async function gatherMetrics(): Promise<Registry> {
  const [own] = await Promise.all([
    questions.metrics(),
    ...[...workers].map(async (handle) => (handle.last = await handle.metrics().catch(() => handle.last))),
  ]);
  // Merged, so that the list does not grow with each worker that exits.
  const before = exitedTotals;
  const merged = await AggregatorRegistry.aggregate([before]).getMetricsAsJSON();
  if (exitedTotals === before) exitedTotals = merged;
  return AggregatorRegistry.aggregate([own, exitedTotals, ...[...workers].map(({ last }) => last)]);
}

function requester<Q extends Question>(worker: Worker, question: Q): () => Promise<Answer<Q>> {
  let answered: ((answer: Answer<Q>) => void) | undefined;
  worker.on('message', (message: { question?: Question; answer: Answer<Q> }) => {
    if (message.question === question) answered?.(message.answer);
  });
  return withProbeTimeout(
    () =>
      new Promise<Answer<Q>>((resolve, reject) => {
        answered = resolve;
        worker.send({ question }, (error) => error && reject(error));
      }),
  );
}
