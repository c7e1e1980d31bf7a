export const streamingLimits = {
  /** Click streams and exports together. */
  openPerProcess: 200,
  openPerCaller: 50,
  /** A client that reads nothing for this long is disconnected. */
  stalledReaderMs: 10_000,
} as const;
