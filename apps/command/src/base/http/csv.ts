import { stringify } from 'csv-stringify/sync';

/**
 * Writes rows as CSV lines. By default, cells that some spreadsheets would split or trim are quoted too. The
 * caller must first guard any text that a spreadsheet would run as a formula.
 */
export function csvLines(rows: string[][], alsoQuoted = /[;\t\r\n]|^\s|\s$/): string {
  return stringify(rows, { record_delimiter: 'windows', quoted_match: alsoQuoted });
}
