export const projectorLimits = {
  /** After this long, another projector takes over the work of one that died or froze. */
  leaseMs: 3000,
  /** How long each task may take to stop. */
  shutdownTimeoutMs: 2500,
  /** How long a transaction may be idle while it holds a lock that others need. */
  lockIdleTimeoutMs: 5000,
  /** The same for the transactions that count clicks and hits, which compute between their statements. */
  countingIdleTimeoutMs: 20_000,
} as const;

export const enrichmentLimits = {
  cachedUserAgents: 20_000,
  cachedReferrerHosts: 10_000,
  cachedCampaigns: 10_000,
} as const;

export const missLimits = {
  maxPerDomain: 10_000,
  /** A domain that exceeds the maximum keeps this many of its most frequent misses, and this many of its latest. */
  keptPerDomain: 4000,
} as const;

export const webhookLimits = {
  clicksPerBatch: 500,
  timeoutMs: 10_000,
  /** Longer than a request. After it, the deliveries of a killed projector are due again. */
  deliveryLeaseMs: 20_000,
  /** Counted for each state, so that successes do not push the failures out of the delivery log. */
  loggedDeliveries: 1000,
  loggedAttempts: 20,
} as const;

export const titleLimits = {
  concurrency: 16,
  timeoutMs: 10_000,
  redirects: 10,
  maxBytes: 1024 * 1024,
  /** The parser's work for each tag grows with the number of open tags, so a page of endless tags is cut short. */
  maxTags: 5000,
} as const;

export const linkCheckJobLimits = {
  concurrency: 50,
  timeoutMs: 15_000,
  redirects: 10,
} as const;
