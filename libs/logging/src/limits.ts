export const loggingLimits = {
  /** While this much output is waiting to be read, further lines are dropped. */
  unreadBytes: 16 * 1024 * 1024,
} as const;
