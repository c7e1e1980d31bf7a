export const consoleLimits = {
  /** Links on a page of the list, and so in one bulk action. */
  linksPerPage: 50,
  /** Tags, and domains, that a select offers. */
  selectOptions: 1000,
  /** Tags that the tag filter shows at a time. */
  tagsShown: 50,
  /** Values that a breakdown or "Top links" names. */
  breakdownValues: 8,
  /** Clicks that a link's page lists. */
  latestClicks: 10,
  /** How long a notification offers to undo a deletion. */
  undoMs: 15_000,
  /** Pages that the rule editor offers. */
  pageOptions: 1000,
} as const;
