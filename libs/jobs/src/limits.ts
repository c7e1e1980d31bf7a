export const jobLimits = {
  /** How many due jobs one process adds to an empty queue. The rest wait in PostgreSQL. */
  enqueuedAtOnce: 200,
  /** How often due work is looked for. A retry may start this much later than it was due. */
  feedPollMs: 1000,
  failedJobsKept: 1000,
  failedJobRetentionMs: 7 * 86_400_000,
  /** A killed process's jobs go to another once their lock has expired and two checks for stalled jobs have run. */
  lockMs: 20_000,
  stalledCheckMs: 5000,
  /** Nobody waits for a scheduled job, so those are checked less often. */
  scheduledStalledCheckMs: 30_000,
} as const;
