import { randomUUID } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';

export const REQUEST_ID_HEADER = 'x-request-id';

/** Allows UUIDs, trace ids and base64. It excludes dots and colons, so an id cannot hold a client's IP address. */
const validId = /^[\w=+/@;-]{1,128}$/;

/**
 * The id that a client or proxy gave the request, or else a new one. Callers pass it on explicitly, because on Node 20
 * an AsyncLocalStorage slows down every promise in the process.
 */
export function requestIdFor(headers: IncomingHttpHeaders): string {
  const given = headers[REQUEST_ID_HEADER];
  return typeof given === 'string' && validId.test(given) ? given : randomUUID();
}
