import widthOf from 'fast-string-width';
import { printable } from './printable';

export type Cell = string | number | null | undefined;

/** A cell wider than this shifts the rest of its own row, and does not widen the column. */
const maxPadding = 60;

/** Returns aligned lines, each ending in a newline. No cell is truncated, because half a URL is of no use. */
export function tableLines(rows: Cell[][], { alignNumbers = true } = {}): string[] {
  const texts = rows.map((row) => row.map((cell) => printable(String(cell ?? ''))));
  const columns = (rows[0] ?? []).map((_, column) => ({
    width: texts.map((row) => widthOf(row[column] ?? '')).reduce((a, b) => (b > maxPadding ? a : Math.max(a, b)), 0),
    toRight: alignNumbers && rows.some((row) => typeof row[column] === 'number'),
  }));
  return texts.map((row) => {
    const cells = columns.map(({ width, toRight }, column) => {
      const text = row[column] ?? '';
      const padding = ' '.repeat(Math.max(0, width - widthOf(text)));
      return toRight ? padding + text : text + padding;
    });
    return `${cells.join('  ').trimEnd()}\n`;
  });
}
