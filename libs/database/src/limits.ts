export const databaseLimits = {
  /** The time for a query, and for a pause within a transaction. */
  queryTimeoutMs: 30_000,
  poolConnections: 10,
  /** The wait for a new connection, or for a free one in the pool. */
  connectionTimeoutMs: 5000,
} as const;
