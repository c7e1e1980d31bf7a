import type { Worker } from 'node:cluster';
import { AggregatorRegistry, type Registry } from 'prom-client';
import { withProbeTimeout } from './probe-timeout';
import { registry } from './metrics';
import { readyWhile, whyNotReady } from './readiness';

type Snapshot = Awaited<ReturnType<Registry['getMetricsAsJSON']>>;

const questions = {
  metrics: (): Promise<Snapshot> => registry.getMetricsAsJSON(),
  ready: async (): Promise<boolean> => (await whyNotReady()) === undefined,
};
type Question = keyof typeof questions;
type Answer<Q extends Question> = Awaited<ReturnType<(typeof questions)[Q]>>;

interface Reporter {
  metrics: () => Promise<Snapshot>;
  ready: () => Promise<boolean>;
  last: Snapshot;
}

const reporters = new Set<Reporter>();
/** The totals of workers that have ended. Without them a sum would fall, which Prometheus takes for a restart. */
let retired: Snapshot = [];

/** In a worker: answers the primary process, which owns the metrics port. */
export function reportToPrimary(): void {
  process.on('message', ({ question }: { question?: Question }) => {
    if (!question) return;
    void questions[question]().then((answer) => process.send?.({ question, answer }, () => undefined));
  });
}

/** In the primary process: counts a worker in, once it has started. */
export function includeWorker(worker: Worker): void {
  const reporter: Reporter = { metrics: asking(worker, 'metrics'), ready: asking(worker, 'ready'), last: [] };
  reporters.add(reporter);
  worker.once('exit', () => {
    reporters.delete(reporter);
    retired = [...retired, ...reporter.last.filter(({ type }) => String(type) !== 'gauge')];
  });
}

export function readyWhileAnyWorkerIs(): void {
  const insist = async ({ ready }: Reporter): Promise<void> => {
    if (!(await ready())) throw new Error('Not ready');
  };
  readyWhile(() => Promise.any([...reporters].map(insist)), 'No worker is ready');
}

/** The metrics of this process and of its workers, added up. A silent worker counts with what it last said. */
export async function gatherMetrics(): Promise<Registry> {
  const [own] = await Promise.all([
    questions.metrics(),
    ...[...reporters].map(async (reporter) => (reporter.last = await reporter.metrics().catch(() => reporter.last))),
  ]);
  // Folded, so that the list does not grow with each worker that ends.
  const before = retired;
  const folded = await AggregatorRegistry.aggregate([before]).getMetricsAsJSON();
  if (retired === before) retired = folded;
  return AggregatorRegistry.aggregate([own, retired, ...[...reporters].map(({ last }) => last)]);
}

function asking<Q extends Question>(worker: Worker, question: Q): () => Promise<Answer<Q>> {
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
