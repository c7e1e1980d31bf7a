export const analyzerLimits = {
  /** Redirects that the analyzer follows. Browsers give up after the same number. */
  hops: 20,
} as const;
