import { importFormatLimits } from '../limits';
import type { ColumnMapping } from '../links/columns';
import type { ImportOptions } from '../options';
import { UnreadableFile } from '../unreadable-file';
import { CsvParser } from './csv';
import { type Layout, layoutByContent, layoutByHeader } from './layout';
import type { Row } from './row';

interface CsvHead {
  delimiter: string;
  rows: Row[];
  layout: Layout | undefined;
}

const delimiters = { comma: ',', semicolon: ';', tab: '\t', pipe: '|' };

/** Parses the start of a file with each possible delimiter, and returns the most plausible result. */
export function csvHead(head: string, mapping: ColumnMapping, { delimiter, format }: ImportOptions): CsvHead {
  const declared = /^\s*"?sep=([,;\t|:~])"?[,;\t]*[\r\n]/i.exec(head)?.[1];
  const given = delimiter ? delimiters[delimiter] : declared;
  const candidates = (given ? [given] : Object.values(delimiters)).map((candidate) => {
    const rows = firstRows(head, candidate).slice(declared ? 1 : 0);
    const layout = layoutByHeader(rows, mapping, format) ?? layoutByContent(rows, mapping, format);
    return { delimiter: candidate, rows, layout };
  });
  const rank = ({ layout, rows }: CsvHead): number =>
    (layout?.score ?? 0) * 1000 + rows.filter(({ cells }) => cells.length > 1).length;
  const best = candidates.reduce((a, b) => (rank(b) > rank(a) ? b : a));
  // In a table with one column, a comma is part of the URL.
  return best.layout?.header?.cells.length === 1 && !given ? { ...best, delimiter: '\0' } : best;
}

function firstRows(head: string, delimiter: string): Row[] {
  try {
    return new CsvParser(delimiter).write(head, true).slice(0, importFormatLimits.headRows);
  } catch (error) {
    // A row that is too wide with one delimiter may be fine with the right one.
    if (error instanceof UnreadableFile) return [];
    throw error;
  }
}
