export type UnreadableCode =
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

export function tooLong(what: string, limit: number, line: number): UnreadableFile {
  return new UnreadableFile('too-large', `${what} may be at most ${limit.toLocaleString('en')} characters long.`, line);
}

export function tooDeep(limit: number, line: number): UnreadableFile {
  return new UnreadableFile('too-large', `The file may be nested at most ${limit} deep.`, line);
}
