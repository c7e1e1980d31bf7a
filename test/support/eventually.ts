import { setTimeout as sleep } from 'node:timers/promises';

const pollMs = 25;

/** Runs `check` until it stops throwing, and gives its result. After `ms`, its last error is thrown. */
export async function eventually<T>(check: () => T | Promise<T>, ms = 15_000): Promise<T> {
  const deadline = performance.now() + ms;
  while (true) {
    try {
      return await check();
    } catch (error) {
      if (performance.now() >= deadline) throw error;
    }
    await sleep(pollMs);
  }
}

/** Runs `fn` for 0 to n - 1, all at once. */
export function times<T>(n: number, fn: (index: number) => T | Promise<T>): Promise<T[]> {
  return Promise.all([...Array(n).keys()].map(async (index) => fn(index)));
}
