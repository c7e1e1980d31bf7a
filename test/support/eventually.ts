import { setTimeout as sleep } from 'node:timers/promises';

const [minPollMs, maxPollMs] = [10, 250];

/** Runs `check` until it stops throwing, and returns its result. After `timeoutMs`, its last error is thrown. */
export async function eventually<T>(check: () => T | Promise<T>, timeoutMs = 15_000): Promise<T> {
  const start = performance.now();
  while (true) {
    try {
      return await check();
    } catch (error) {
      if (performance.now() - start >= timeoutMs) throw error;
    }
    // Polling backs off, because a long wait would otherwise use the CPU that the awaited work needs.
    await sleep(Math.min(minPollMs + (performance.now() - start) / 4, maxPollMs));
  }
}

/** Runs `fn` for 0 to n - 1, all at once. */
export function times<T>(n: number, fn: (index: number) => T | Promise<T>): Promise<T[]> {
  return Promise.all([...Array(n).keys()].map(async (index) => fn(index)));
}
