import { setImmediate as nextTurn } from 'node:timers/promises';

const sliceMs = 3;

/** Runs long work to its end, and lets the event loop turn between slices of it. */
export async function inSlices<Result>(steps: Generator<void, Result>): Promise<Result> {
  for (;;) {
    const end = performance.now() + sliceMs;
    do {
      const step = steps.next();
      if (step.done) return step.value;
    } while (performance.now() < end);
    await nextTurn();
  }
}
