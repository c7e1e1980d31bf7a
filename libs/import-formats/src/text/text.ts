import iconv from 'iconv-lite';
import type { ImportFile } from '../records';
import { checkLength } from '../unreadable-file';
import { slicesOf } from './bytes';

/** Each call reads a file's text from its start. No piece ends between the CR and the LF of one line end. */
export type TextSource = () => AsyncIterable<string>;

export interface Line {
  line: number;
  text: string;
}

export const lineEnd = /\r\n?|\n/g;

export function countLineEnds(text: string): number {
  return text.match(lineEnd)?.length ?? 0;
}

export function decode(file: Pick<ImportFile, 'read'>, encoding: string): TextSource {
  return async function* () {
    const decoder = iconv.getDecoder(encoding);
    let held = '';
    for await (const slice of slicesOf(file)) {
      const piece = held + decoder.write(slice);
      held = piece.endsWith('\r') ? '\r' : '';
      yield held ? piece.slice(0, -1) : piece;
    }
    yield held + (decoder.end() ?? '');
  };
}

export async function firstCharacters(text: TextSource, count: number): Promise<string> {
  let head = '';
  for await (const piece of text()) {
    head += piece;
    if (head.length >= count) break;
  }
  return head.slice(0, count);
}

/** Whether a line is a comment, or a Markdown code fence that was copied with the file. */
export function isComment(text: string): boolean {
  return text.startsWith('#') || text.startsWith('```');
}

/** Yields the trimmed lines that are neither blank nor comments. */
export async function* linesOf(text: TextSource): AsyncGenerator<Line[]> {
  let [rest, line] = ['', 0];
  const numbered = (texts: string[]): Line[] =>
    texts.flatMap((whole) => {
      line++;
      checkLength('A line', whole.length, line);
      const trimmed = whole.trim();
      return trimmed === '' || isComment(trimmed) ? [] : { line, text: trimmed };
    });
  for await (const piece of text()) {
    const [first = '', ...others] = piece.split(lineEnd);
    const texts = [rest + first, ...others];
    rest = texts.pop() ?? '';
    yield numbered(texts);
    checkLength('A line', rest.length, line + 1);
  }
  yield numbered([rest]);
}
