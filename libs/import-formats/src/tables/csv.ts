import { limits } from '@waypost/domain';
import { countLineEnds, type TextSource } from '../text/text';
import { checkCellCount, checkLength } from '../unreadable-file';
import { isBlank, type Row } from './row';

/**
 * Reads the rows that are not blank. CSV libraries either accept only one kind of line end or are several times slower.
 * They also let a stray quote swallow all the rows after it, whereas here it costs one row.
 */
export async function* readCsv(text: TextSource, delimiter: string): AsyncGenerator<Row[]> {
  const parser = new CsvParser(delimiter);
  for await (const piece of text()) yield parser.write(piece, false);
  yield parser.write('', true);
}

export class CsvParser {
  private text = '';
  private at = 0;
  private line = 1;
  private isLast = false;
  /** An incomplete row is parsed again only once the text has doubled, which keeps the work linear. */
  private retryAtLength = 0;
  private readonly cellEnd: RegExp;

  constructor(private readonly delimiter: string) {
    this.cellEnd = new RegExp(`[${delimiter}\\r\\n]|$`, 'g');
  }

  write(piece: string, isLast: boolean): Row[] {
    this.text += piece;
    this.isLast = isLast;
    if (this.text.length < this.retryAtLength && !isLast) return [];
    const rows: Row[] = [];
    let start = 0;
    while (start < this.text.length) {
      this.at = start;
      const row = this.nextRow();
      checkLength('A row', this.at - start, row?.line ?? this.line);
      if (!row) break;
      if (row.fault ?? !(isBlank(row.cells) || row.cells[0]?.startsWith('```'))) rows.push(row);
      start = this.at;
    }
    this.text = this.text.slice(start);
    this.retryAtLength = 2 * this.text.length;
    return rows;
  }

  /** Returns undefined if the row continues in text that has not arrived yet. */
  private nextRow(): Row | undefined {
    const { text, line } = this;
    const row: Row = { line, cells: [] };
    let lines = 1;
    for (;;) {
      const opening = this.afterSpaces(this.at);
      const quoted = text[opening] === '"' ? this.quotedCell(opening, row) : 'plain';
      if (quoted === 'unfinished') return undefined;
      if (quoted === 'plain') row.cells.push(this.plainCell());
      else lines += quoted;
      checkCellCount(row.cells.length, line);
      if (this.at >= text.length && !this.isLast) return undefined;
      const terminator = text[this.at++];
      if (terminator === this.delimiter) continue;
      if (terminator === '\r' && text[this.at] === '\n') this.at++;
      this.line += lines;
      return row;
    }
  }

  private plainCell(): string {
    const start = this.at;
    this.cellEnd.lastIndex = start;
    this.at = this.cellEnd.exec(this.text)?.index ?? this.text.length;
    return this.text.slice(start, this.at);
  }

  /** Adds the cell to the row and returns how many line ends it has. Returns 'plain' if the quote is only part of the text. */
  private quotedCell(opening: number, row: Row): number | 'plain' | 'unfinished' {
    const { text } = this;
    let closing = text.indexOf('"', opening + 1);
    while (closing >= 0 && text[closing + 1] === '"') closing = text.indexOf('"', closing + 2);
    const isWithinLimit = (closing < 0 ? text.length : closing) - opening <= limits.importRow;
    const end = closing < 0 ? text.length : this.afterSpaces(closing + 1);
    if (isWithinLimit && end >= text.length && !this.isLast) return 'unfinished';

    const closed = closing >= 0 && isWithinLimit;
    const content = closed ? text.slice(opening + 1, closing) : '';
    const lines = countLineEnds(content);
    if (closed && `${this.delimiter}\r\n`.includes(text.charAt(end))) {
      row.cells.push(content.replaceAll('""', '"'));
      this.at = end;
      return lines;
    }
    if (!closed || lines > 0) row.fault = 'A quote is opened and never closed.';
    return 'plain';
  }

  private afterSpaces(from: number): number {
    let at = from;
    while (this.text[at] === ' ') at++;
    return at;
  }
}
