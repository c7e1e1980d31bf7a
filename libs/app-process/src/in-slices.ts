import { setImmediate as nextTurn } from 'node:timers/promises';

const sliceMs = 2;
const longestWaitMs = 50;

let urgent: Promise<unknown> | undefined;
let waitsNotBefore = 0;

/** Runs long work to its end, and gives way between slices of it. */
export async function inSlices<Result>(steps: Generator<void, Result>): Promise<Result> {
  for (;;) {
    const end = performance.now() + sliceMs;
    do {
      const step = steps.next();
      if (step.done) return step.value;
    } while (performance.now() < end);
    await giveWay();
  }
}

/** Marks work that somebody waits for. Each of its round trips would otherwise queue behind a slice of long work. */
export async function urgently<Result>(work: Promise<Result>): Promise<Result> {
  const ended = (urgent = work.catch(() => undefined));
  try {
    return await work;
  } finally {
    if (urgent === ended) urgent = undefined;
  }
}

/** Lets the event loop turn, and urgent work finish. However much of that there is, long work keeps half of the time. */
export async function giveWay(): Promise<void> {
  await nextTurn();
  const began = performance.now();
  if (!urgent || began < waitsNotBefore) return;
  let timer: NodeJS.Timeout | undefined;
  await Promise.race([urgent, new Promise((resolve) => (timer = setTimeout(resolve, longestWaitMs)))]);
  clearTimeout(timer);
  waitsNotBefore = 2 * performance.now() - began;
}
