/** What one client may cost the HTTP server. */
export const httpLimits = {
  headBytes: 32 * 1024,
  headMs: 10_000,
  /** This is long because uploads pass through to an origin. */
  requestMs: 300_000,
  /** This is longer than load balancers keep an idle connection, so that they are the side that closes it. */
  idleMs: 75_000,
  /** How long an unread body may keep arriving. Closing at once could cost a client its response. */
  unusedBodyMs: 2000,
  stalledMs: 60_000,
  connections: 10_000,
  pipelinedAtOnce: 32,
  pipelined: 1000,
  /** How often connections are checked against these limits. */
  checkMs: 2000,
};

/** Sizes count characters. With both caches full, and their garbage, a process takes about 200 MB. */
export const cacheLimits = {
  routes: { entries: 60_000, size: 12_000_000 },
  misses: { entries: 10_000, size: 1_000_000 },
  /** A full cache takes this many new names a second, and a sample of any further ones. */
  admission: { perSecond: 500, oneIn: 32 },
};

export const redirectLimits = {
  originRequests: 2000,
  bufferedClickCharacters: 32_000_000,
  wrongPasswords: 10,
  wrongPasswordWindowMs: 15 * 60_000,
  passwordChecks: 100,
  /** This fits the longest password with every byte percent-encoded. */
  passwordFormBytes: 16 * 1024,
  hitFlushMs: 500,
  /** How many different misses and rules a process counts between two writes to Redis. */
  pendingHits: { misses: 1000, 'rule-hits': 10_000 },
};
