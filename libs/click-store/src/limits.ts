export const clickStoreLimits = {
  /** The most characters that a click keeps of a referrer host, a UTM value or a name. */
  valueLength: 253,
  /** How many values of each breakdown a rollup keeps. */
  rollupValues: 100,
  /** When a breakdown is trimmed, this share of its capacity goes to the latest values and the rest to the largest. */
  latestValuesShare: 0.25,
  /** A breakdown in memory is trimmed when it holds this many times its capacity. */
  trimFactor: 20,
  /** Up to this many visitors a day are counted exactly. Their hashes then take as much room as a HyperLogLog. */
  exactVisitors: 4096,
} as const;
