export const previewLimits = {
  /** Characters of a sample capture. */
  capture: 100,
} as const;
