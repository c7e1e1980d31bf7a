import { randomUUID } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';

export const REQUEST_ID_HEADER = 'x-request-id';

/** Wide enough for UUIDs, trace ids and base64. Without dots and colons, it cannot hold a client's address. */
const saneId = /^[\w=+/@;-]{1,128}$/;

/**
 * The id that a client or proxy gave the request, or else a new one. It is handed on by hand: on Node 20, an
 * AsyncLocalStorage slows every promise of the process.
 */
export function requestIdFor(headers: IncomingHttpHeaders): string {
  const given = headers[REQUEST_ID_HEADER];
  return typeof given === 'string' && saneId.test(given) ? given : randomUUID();
}
