export const eventStoreLimits = {
  /** Appends that wait to be stored, in each process. */
  queuedAppends: 20_000,
  /** How long a process may pause while it holds the lock on the log. */
  writerPauseMs: 10_000,
  /** How long a process may pause while it holds the lock on a checkpoint. */
  readerPauseMs: 5000,
} as const;
