import { checkLength, UnreadableFile } from '../unreadable-file';
import { countLineEnds, type TextSource } from './text';

export interface SqlToken {
  /** A string or a name in any quotes, a bare word or number, or one punctuation character. */
  kind: 'quoted' | 'word' | 'punctuation';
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

/** The tokens of a dump, without its comments. `backslashes` says whether a backslash escapes, as in MySQL. */
export async function* readSql(text: TextSource, backslashes: boolean): AsyncGenerator<SqlToken[]> {
  let [rest, line] = ['', 1];
  const tokenise = (last: boolean): SqlToken[] => {
    const tokens: SqlToken[] = [];
    let at = 0;
    while (at < rest.length) {
      unquoted.lastIndex = at;
      const found = unquoted.exec(rest);
      const end = found ? unquoted.lastIndex : endOfQuoted(rest, at, backslashes);
      checkLength('A value', end - at, line);
      // A token at the end of a piece may continue in the next.
      if (end >= rest.length && !last) break;
      if (end > rest.length) throw new UnreadableFile('malformed-file', 'The dump ends inside a quoted text.', line);
      const written = rest.slice(at, end);
      if (!found) tokens.push({ kind: 'quoted', text: unquote(written, backslashes), line });
      else if (found[1] ?? found[2]) tokens.push({ kind: found[1] ? 'word' : 'punctuation', text: written, line });
      if (!found?.[1] && !found?.[2]) line += countLineEnds(written);
      at = end;
    }
    rest = rest.slice(at);
    return tokens;
  };
  let retryAtLength = 0;
  for await (const piece of text()) {
    rest += piece;
    if (rest.length < retryAtLength) continue;
    yield tokenise(false);
    // An unfinished token is read again from its start, so a long one must not be tried at every piece.
    retryAtLength = 2 * rest.length;
  }
  yield tokenise(true);
}

/** Returns an index past the end of the text if the quote is not closed. */
function endOfQuoted(text: string, start: number, backslashes: boolean): number {
  const quote = text[start];
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === '\\' && backslashes && quote !== '`') at++;
    else if (text[at] === quote && text[++at] !== quote) return at;
  }
  return text.length + 1;
}

function unquote(written: string, backslashes: boolean): string {
  const quote = written.charAt(0);
  return written.slice(1, -1).replace(backslashes ? /\\([^])|''|""|``/g : /''|""|``/g, (found, escaped: unknown) => {
    if (typeof escaped === 'string') return escapes[escaped] ?? escaped;
    return found.startsWith(quote) ? quote : found;
  });
}
