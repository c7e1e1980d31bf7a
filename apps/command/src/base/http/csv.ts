import { stringify } from 'csv-stringify/sync';

/**
 * Rows as CSV lines. Cells that some spreadsheets would split or trim are quoted too. The caller must first guard any
 * text that a spreadsheet would run as a formula.
 */
export function csvLines(rows: string[][]): string {
  return stringify(rows, { record_delimiter: 'windows', quoted_match: /[;\t\r\n]|^\s|\s$/ });
}
