export const requestLimits = {
  bodyBytes: 2 ** 20,
  bulkBodyBytes: 16 * 2 ** 20,
  jsonDepth: 32,
  /** For the whole request to arrive. */
  timeoutMs: 120_000,
  /** The path and the headers together. */
  headBytes: 64 * 1024,
  idempotencyKeyLifetimeMs: 7 * 86_400_000,
} as const;
