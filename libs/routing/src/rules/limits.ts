export const ruleLimits = {
  /** RE2 instructions in one pattern. The time to match is linear in this, as it is in the length of the path. */
  patternInstructions: 5000,
  /** Values of one query parameter that rules look at. */
  parameterValues: 10,
  /** Characters of paths that an index caches as matching no rule, for each of its regexes. */
  noMatchCachePerRegex: 2000,
  /** The upper bound on that cache, in characters. */
  noMatchCache: 1_000_000,
  /** Characters that each cached path counts for, beyond its length. */
  noMatchCacheOverhead: 40,
} as const;
