import { linkCheckLimits } from './limits';
import type { RequestResult } from './request-result';

/** `unknown` means that the checker was denied access, which a visitor may well have. `failing` may be temporary. */
export type LinkCheckOutcome = 'working' | 'unknown' | 'throttled' | 'failing' | 'gone';

const accessDenied = new Set([401, 402, 403, 405, 406, 407, 451]);

export function linkCheckOutcome({ status, error }: RequestResult): LinkCheckOutcome {
  // The checker cannot follow a redirect to a private address or to an app's own URL scheme, but a visitor can.
  if (status === null) return error === 'address-refused' || error === 'invalid-url' ? 'unknown' : 'failing';
  if (status < 400) return 'working';
  if (status === 429) return 'throttled';
  if (status === 404 || status === 410) return 'gone';
  // Some sites answer bots with a status of 600 or more.
  return accessDenied.has(status) || status >= 600 ? 'unknown' : 'failing';
}

/** How long the host asked the checker to wait before its next request. */
export function hostBackoffMs({ status, retryAfterMs }: RequestResult): number {
  if (status !== 429 && status !== 503) return 0;
  const { defaultBackoffMs, maxRetryAfterMs } = linkCheckLimits;
  return Math.min(maxRetryAfterMs, retryAfterMs ?? (status === 429 ? defaultBackoffMs : 0));
}

/** Servers that do not support HEAD fail in many ways: with 405, but also with 404, 500 or a dropped connection. */
export function shouldRetryWithGet(head: RequestResult): boolean {
  const { status, error } = head;
  if (status === null) return error === 'connection' || error === 'bad-response' || error === 'timeout';
  return status >= 400 && status !== 429 && hostBackoffMs(head) === 0;
}
