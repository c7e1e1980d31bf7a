import cluster, { type Worker } from 'node:cluster';
import { once } from 'node:events';
import { Logger } from '@nestjs/common';
import type { Closable } from '@waypost/lifecycle';
import { registerWorker, addWorkerReadinessCheck } from '@waypost/metrics';

const restartMs = 500;

/** Runs the app in several processes that share the port, and replaces any that dies. */
export async function startWorkers(count: number): Promise<Closable> {
  const workers = new Set<Worker>();
  let closing = false;

  const fork = (): Promise<void> =>
    new Promise((ready) => {
      const worker = cluster.fork();
      workers.add(worker);
      worker.once('message', () => {
        registerWorker(worker);
        ready();
      });
      worker.once('exit', (code: number | null, signal: string | null) => {
        workers.delete(worker);
        if (closing) return;
        if (!started) process.exit(code ?? 1); // The worker has printed the reason.
        new Logger('Workers').warn(`A worker ended (${signal ?? String(code)}); starting another`);
        setTimeout(() => void (closing || fork()), restartMs);
      });
    });

  let started = false;
  // One worker starts first, so that a reason not to start is printed once.
  await fork();
  await Promise.all(Array.from({ length: count - 1 }, fork));
  started = true;
  addWorkerReadinessCheck();

  return {
    close: async () => {
      closing = true;
      const exits = [...workers].map((worker) => once(worker, 'exit'));
      for (const worker of workers) worker.process.kill('SIGTERM');
      await Promise.all(exits);
    },
  };
}
