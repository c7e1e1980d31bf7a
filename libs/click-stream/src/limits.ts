/** How many characters of each header or URL a click keeps. */
export const CLICK_TEXT_LIMITS = { destination: 2048, userAgent: 512, referrer: 1024, query: 1024 } as const;

/** How many characters of its path and of its referrer a miss keeps. */
export const MISS_TEXT_LIMIT = 512;

/** How many different misses and rules may have counts waiting in Redis. Past that, only those go on counting. */
export const MAX_BUFFERED_HITS = { misses: 10_000, 'rule-hits': 100_000 } as const;

export const clickStreamLimits = {
  /** A stream may take this much room for each click of its cap, so that huge headers cannot fill Redis. */
  averageClickBytes: 512,
  deadLetters: 100,
  deadLetterLength: 16_384,
  /** Counted from the latest dead letter. */
  deadLetterRetentionMs: 7 * 86_400_000,
} as const;
