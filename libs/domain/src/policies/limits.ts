const [second, minute, hour] = [1000, 60_000, 3_600_000];

export const webhookDeliveryLimits = {
  concurrentRequests: 8,
  /** These add up to more than `pauseAfterMs`, so a dead endpoint is paused before any delivery fails for good. */
  retryDelaysMs: [
    second,
    5 * second,
    30 * second,
    5 * minute,
    30 * minute,
    2 * hour,
    5 * hour,
    10 * hour,
    10 * hour,
    24 * hour,
  ],
  /** The largest share of a retry delay that is added to it at random. */
  retryJitter: 0.1,
  maxRetryAfterMs: hour,
  circuitBreakerFailures: 20,
  minProbeIntervalMs: second,
  maxProbeIntervalMs: minute,
  pauseAfterMs: 24 * hour,
  pauseAfterFailures: 5,
} as const;

export const titleRetryLimits = {
  retryDelaysMs: [2 * second, minute, 15 * minute],
  maxRetryAfterMs: hour,
} as const;

export const linkCheckLimits = {
  failuresUntilBroken: 3,
  /** The wait before a failing or throttled destination is checked again, unless the check interval is shorter. */
  retryDelayMs: 10 * minute,
  /** How long a host is left alone after a 429 without Retry-After. */
  defaultBackoffMs: minute,
  maxRetryAfterMs: 24 * hour,
} as const;
