import { csvLines } from '../base/http/csv';
import { type ListedClick, listedClickSchema } from './listed-click';

const columns = listedClickSchema.keyof().options;

export const formats = {
  csv: {
    contentType: 'text/csv; charset=utf-8',
    header: safeCsvLines([columns]),
    lines: (clicks: ListedClick[]) =>
      safeCsvLines(clicks.map((click) => columns.map((name) => String(click[name] ?? '')))),
  },
  ndjson: {
    contentType: 'application/x-ndjson',
    header: '',
    lines: (clicks: ListedClick[]) => clicks.map((click) => `${JSON.stringify(click)}\n`).join(''),
  },
};

export function safeCsvLines(rows: string[][]): string {
  return csvLines(
    rows.map((row) => row.map(escapeFormulas)),
    /[;\r\n]/,
  );
}

/**
 * Visitors choose their UTM values, and a spreadsheet runs a cell that begins like a formula. In a locale whose list
 * separator is a semicolon, a cell also begins after each semicolon, even inside quotes.
 */
function escapeFormulas(value: string): string {
  return value.replace(/(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");
}
