export const statsLimits = {
  rangeYears: 100,
  seriesPoints: 10_000,
  /** At each end of a range. With more, that end moves out to the quarter hour. */
  rawClicksPerEnd: 5000,
  /** The values that a breakdown keeps when it is trimmed while rollups are added up. */
  breakdownValuesKept: 1000,
  timeoutMs: 30_000,
} as const;
