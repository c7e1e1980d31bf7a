import { limits } from '@waypost/domain';
import { tooLong, UnreadableFile } from '../unreadable-file';
import { countLineEnds } from './line-ends';
import type { Text } from './text';

export interface SqlToken {
  /** A string or a name in any quotes, a bare word or number, or a single mark. */
  kind: 'quoted' | 'word' | 'mark';
  text: string;
  line: number;
}

const escapes: Record<string, string> = {
  0: '\0',
  b: '\b',
  n: '\n',
  r: '\r',
  t: '\t',
  Z: '\x1a',
  '%': '\\%',
  _: '\\_',
};
const unquoted = /\s+|(?:--|#|```)[^\r\n]*|\/\*[^]*?(?:\*\/|$)|([\w$\u0080-\uffff]+)|([^'"`])/y;

/** The tokens of a dump, without its comments. `backslashes` tells whether they escape, as in MySQL. */
export async function* readSql(text: Text, backslashes: boolean): AsyncGenerator<SqlToken[]> {
  let [rest, line] = ['', 1];
  const tokenise = (last: boolean): SqlToken[] => {
    const tokens: SqlToken[] = [];
    let at = 0;
    while (at < rest.length) {
      unquoted.lastIndex = at;
      const found = unquoted.exec(rest);
      const end = found ? unquoted.lastIndex : endOfQuoted(rest, at, backslashes);
      if (end - at > limits.importRow) throw tooLong('A value', limits.importRow, line);
      // A token at the end of a piece may go on in the next.
      if (end >= rest.length && !last) break;
      if (end > rest.length) throw new UnreadableFile('malformed-file', 'The dump ends inside a quoted text.', line);
      const written = rest.slice(at, end);
      if (!found) tokens.push({ kind: 'quoted', text: unquote(written, backslashes), line });
      else if (found[1] ?? found[2]) tokens.push({ kind: found[1] ? 'word' : 'mark', text: written, line });
      if (!found?.[1] && !found?.[2]) line += countLineEnds(written);
      at = end;
    }
    rest = rest.slice(at);
    return tokens;
  };
  let awaited = 0;
  for await (const piece of text()) {
    rest += piece;
    if (rest.length < awaited) continue;
    yield tokenise(false);
    // An unfinished token is read again from its start, so a long one must not be tried at every piece.
    awaited = 2 * rest.length;
  }
  yield tokenise(true);
}

/** Lies past the end of the text if the quote is not closed. */
function endOfQuoted(text: string, start: number, backslashes: boolean): number {
  const mark = text[start];
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === '\\' && backslashes && mark !== '`') at++;
    else if (text[at] === mark && text[++at] !== mark) return at;
  }
  return text.length + 1;
}

function unquote(written: string, backslashes: boolean): string {
  const mark = written.charAt(0);
  return written.slice(1, -1).replace(backslashes ? /\\([^])|''|""|``/g : /''|""|``/g, (found, escaped: unknown) => {
    if (typeof escaped === 'string') return escapes[escaped] ?? escaped;
    return found.startsWith(mark) ? mark : found;
  });
}
