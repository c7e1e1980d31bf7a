export const backupLimits = {
  /** A backup's wait for the clicks in Redis to be counted. */
  clickWaitMs: 10_000,
  /** A restore's wait for the locks on the tables. */
  lockWaitMs: 30_000,
  /** A restore's wait for a projector that makes no progress on the routes. */
  projectorStallMs: 10_000,
} as const;
