/** These keep a page from multiplying a long path into a huge response. */
export const pageLimits = {
  /** Placeholders of one page that are filled in. */
  placeholders: 200,
  /** Characters of a capture that are shown. */
  capture: 1000,
} as const;
