/** Polls that may doze `deeply` only make up for a lost signal: their work stirs the process by other ways. */
export type Dozes = 'lightly' | 'deeply';

const quietAfterMs = 15_000;
const lightSlowdown = 4;
const deepPeriodMs = 20_000;

let stirredAt = performance.now();
const dozers = new Set<() => void>();

/** Notes that this process has work, which ends its dozing and keeps its polls at their full pace. */
export function stir(): void {
  stirredAt = performance.now();
  for (const rouse of dozers) rouse();
}

export function isDozing(): boolean {
  return performance.now() - stirredAt >= quietAfterMs;
}

/** Calls `rouse` when the process is stirred, until the function that this gives is called. */
export function whenStirred(rouse: () => void): () => void {
  dozers.add(rouse);
  return () => dozers.delete(rouse);
}

/**
 * The rest between two polls, if the process has had no work for a while. They are then fewer, and fall due together:
 * most of what a poll costs is waking up.
 */
export function dozingRest(ms: number, dozes: Dozes): number | undefined {
  if (!isDozing()) return undefined;
  const period = dozes === 'deeply' ? deepPeriodMs : ms * lightSlowdown;
  // A timer may fire a moment early, which must not make the next rest a moment long.
  const slack = period / 10;
  return period + slack - ((performance.now() + slack) % period);
}
