import { type ListedClick, listedClickSchema } from './listed-click';

const columns = listedClickSchema.keyof().options;

export const formats = {
  csv: {
    type: 'text/csv; charset=utf-8',
    head: csvLine(columns),
    line: (click: ListedClick) => csvLine(columns.map((name) => String(click[name] ?? ''))),
  },
  ndjson: {
    type: 'application/x-ndjson',
    head: '',
    line: (click: ListedClick) => `${JSON.stringify(click)}\n`,
  },
};

/** Visitors choose their UTM values, and a spreadsheet runs a cell that begins like a formula. */
export function csvLine(values: string[]): string {
  // Where lists are parted by semicolons, a spreadsheet begins a cell after one, inside quotes or not.
  const cells = values.map((value) => value.replace(/(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'"));
  return `${cells.map((cell) => (/[",;\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(',')}\r\n`;
}
