import { limits } from '@waypost/domain';

type UnreadableCode =
  | 'empty-file'
  | 'unknown-format'
  | 'malformed-file'
  | 'too-large'
  | 'invalid-option'
  | 'ambiguous-encoding'
  | 'ambiguous-columns'
  | 'ambiguous-sheet'
  | 'ambiguous-date'
  | 'ambiguous-number';

/** A fault of the whole file. The message names the cause and, where there is one, the option that resolves it. */
export class UnreadableFile extends Error {
  constructor(
    readonly code: UnreadableCode,
    readonly detail: string,
    readonly line?: number,
  ) {
    super(line === undefined ? detail : `Line ${line}: ${detail}`);
  }
}

export function checkSize(what: string, bytes: number, limit: number): void {
  if (bytes > limit) throw new UnreadableFile('too-large', `${what} may be at most ${limit / 2 ** 20} MiB. Split it.`);
}

export function checkLength(what: string, length: number, line: number): void {
  if (length <= limits.importRow) return;
  const max = limits.importRow.toLocaleString('en');
  throw new UnreadableFile('too-large', `${what} may be at most ${max} characters long.`, line);
}

export function checkCellCount(cells: number, line: number): void {
  if (cells <= limits.importColumns) return;
  throw new UnreadableFile('too-large', `A row may have at most ${limits.importColumns} cells.`, line);
}

export function checkDepth(depth: number, line: number): void {
  if (depth <= limits.importDepth) return;
  throw new UnreadableFile('too-large', `The file may be nested at most ${limits.importDepth} deep.`, line);
}
