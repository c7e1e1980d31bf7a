/**
 * How far a poll slows down while the process is idle. `long` suits a poll that only makes up for a lost signal,
 * because its work wakes the process by other means.
 */
export type IdleBackoff = 'short' | 'long';

const idleAfterMs = 15_000;
const shortBackoffFactor = 4;
const longBackoffMs = 20_000;

let activeAt = performance.now();
const listeners = new Set<() => void>();

/** Notes that this process has work, which brings all its polls back to their full rate. */
export function markActive(): void {
  activeAt = performance.now();
  for (const listener of listeners) listener();
}

export function isIdle(): boolean {
  return performance.now() - activeAt >= idleAfterMs;
}

/** Calls the listener whenever the process has work. Returns a function that removes the listener. */
export function onActivity(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/**
 * The delay until the next poll if the process is idle, and otherwise undefined. Idle polls are aligned so that they
 * run together, because waking the process is most of their cost.
 */
export function idleDelay(intervalMs: number, backoff: IdleBackoff): number | undefined {
  if (!isIdle()) return undefined;
  const period = backoff === 'long' ? longBackoffMs : intervalMs * shortBackoffFactor;
  // A timer may fire slightly early. Without this margin, the next delay would then be almost zero.
  const margin = period / 10;
  return period + margin - ((performance.now() + margin) % period);
}
