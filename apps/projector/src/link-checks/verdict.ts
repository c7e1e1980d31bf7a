import type { OutboundFailure } from '@waypost/outbound';

export interface Observation {
  status: number | null;
  error: OutboundFailure | null;
  retryAfterMs?: number;
}

/** `unknown`: the checker was kept out, which a visitor may well not be. `failing`: it may pass. */
export type Verdict = 'working' | 'unknown' | 'throttled' | 'failing' | 'gone';

const keptOut = new Set([401, 402, 403, 405, 406, 407, 451]);

export function verdictOf({ status, error }: Observation): Verdict {
  // A redirect to an app's own scheme is an invalid URL only to the checker.
  if (status === null) return error === 'address-refused' || error === 'invalid-url' ? 'unknown' : 'failing';
  if (status < 400) return 'working';
  if (status === 429) return 'throttled';
  if (status === 404 || status === 410) return 'gone';
  // Statuses from 600 are what some sites answer robots with.
  return keptOut.has(status) || status >= 600 ? 'unknown' : 'failing';
}

/** How long the host has asked to be left alone. */
export function pauseOf({ status, retryAfterMs }: Observation): number {
  if (status !== 429 && status !== 503) return 0;
  return Math.min(86_400_000, retryAfterMs ?? (status === 429 ? 60_000 : 0));
}

/** Servers refuse or mishandle HEAD in every way: with 405, but also with 404, 500 or a dropped connection. */
export function needsGet(head: Observation): boolean {
  if (head.status === null)
    return head.error === 'connection' || head.error === 'bad-response' || head.error === 'timeout';
  return head.status >= 400 && head.status !== 429 && pauseOf(head) === 0;
}
