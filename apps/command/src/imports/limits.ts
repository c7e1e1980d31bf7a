export const importLimits = {
  /** How often an upload's request timeout is renewed. The total must stay below the hour after which it is deleted. */
  uploadExtensions: 24,
  batchRecords: 2000,
  batchCharacters: 2_000_000,
  /** A file that crashes its process must not do so for ever. */
  runsWithoutProgress: 10,
  problemDetailCharacters: 2000,
} as const;
