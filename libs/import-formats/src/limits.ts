export const importFormatLimits = {
  /** How many rows at the top of a table are searched for its header. */
  headRows: 50,
  /** How much of a text is searched for its format and its header. */
  headCharacters: 262_144,
  /** The unpacked size of a workbook's styles, and of each other part that describes it. */
  workbookMetadataBytes: 8 * 2 ** 20,
  /** A part of a workbook up to this unpacked size is harmless, whatever its compression ratio. */
  zipRatioExemptBytes: 4 * 2 ** 20,
  /** What each token adds to the length of a row of SQL, because it takes more memory than its text. */
  sqlTokenCharacters: 16,
} as const;
