import { freePort as freePortIn } from '../../apps/cli/src/servers/ports';

const from = 10_000 + 600 * (Number(process.env.JEST_WORKER_ID ?? 0) % 8);

/** Seconds may pass before an app listens on it, so each worker has a range of its own, below that of the servers. */
export function freePort(): Promise<number> {
  return freePortIn(from, from + 600);
}
