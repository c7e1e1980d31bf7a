import { setImmediate as nextTurn } from 'node:timers/promises';
import { withTimeout } from './with-timeout';

const sliceMs = 2;
const maxPauseMs = 50;

const ignore = (): void => undefined;

let sliceEndsAt = 0;
let priorityWork: Promise<void> | undefined;
let nextPauseAt = 0;

/** Runs CPU-heavy work to its end. The generator yields wherever the work may be interrupted. */
export async function runInSlices<Result>(steps: Generator<void, Result>): Promise<Result> {
  sliceEndsAt = performance.now() + sliceMs;
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value;
    if (performance.now() >= sliceEndsAt) await yieldToEventLoop();
  }
}

/** For a long asynchronous loop: await this in each iteration, and other requests get a turn every few milliseconds. */
export async function yieldIfDue(): Promise<void> {
  if (performance.now() >= sliceEndsAt) await yieldToEventLoop();
}

/** Lets the event loop turn and priority work finish. The pauses for priority work take at most half of the time. */
export async function yieldToEventLoop(): Promise<void> {
  await nextTurn();
  const pausedAt = performance.now();
  if (priorityWork && pausedAt >= nextPauseAt) {
    await withTimeout(priorityWork, maxPauseMs, ignore);
    nextPauseAt = 2 * performance.now() - pausedAt;
  }
  sliceEndsAt = performance.now() + sliceMs;
}

/** Makes sliced work pause for this work. Otherwise each of its round trips would wait behind a slice. */
export async function withPriority<Result>(work: Promise<Result>): Promise<Result> {
  const settled = (priorityWork = work.then(ignore, ignore));
  try {
    return await work;
  } finally {
    if (priorityWork === settled) priorityWork = undefined;
  }
}
