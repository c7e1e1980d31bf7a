import { createClient, type WaypostClient } from '@waypost/client';
import { findInstance } from './find-instance';
import { httpFetch } from './http-fetch';

/** The `limit` with which lists are read. */
export const pageSize = 1000;

/** Returns a client of the API. A command reports a failure at once, and leaves any retry to whoever ran it. */
export function connect(): WaypostClient {
  const { url, key } = findInstance();
  return createClient({ baseUrl: url, apiKey: key, retries: 0, timeoutMs: 0, fetch: httpFetch(120_000) });
}
