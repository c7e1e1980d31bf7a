export const clientLimits = {
  /** The default of the `timeoutMs` option. */
  timeoutMs: 30_000,
  /** Three of the live stream's heartbeats. */
  streamTimeoutMs: 45_000,
  /** The default of the `retries` option. */
  retries: 2,
  firstBackoffMs: 500,
  maxBackoffMs: 8_000,
  /** A request that is told to wait longer than this fails instead. */
  maxRetryAfterMs: 30_000,
  /** The live stream fails on a longer event, which cannot be the API's. */
  maxEventCharacters: 2 ** 20,
  maxJsonBytes: 256 * 2 ** 20,
} as const;
