// Converts the regexes of other tools, which search anywhere in the path. Waypost matches from the start of the path,
// and sees the whole path only if the pattern begins with "^/".

const token = /\\.|\[\^?\]?(?:\[:\w+:\]|\\.|[^\]\\])*\]|\((?:\?(?:P?<\w+>)?)?|./gs;
const startsWithWildcard = /^(?:\.[*+]|\(\.[*+]\??\)(?![?*{]))/;

/** A prefix that makes Waypost match against the whole path, without consuming any of it. */
export const wholePath = '^/{0}';

interface ForeignRegex {
  /** The alternatives at the top level, each without its "^". */
  branches: { source: string; anchored: boolean }[];
  groups: number;
  ignoreCase: boolean;
  /** Whether it has a "^" anywhere but at the start of a branch. */
  innerAnchor: boolean;
}

export function parseRegex(written: string): ForeignRegex {
  const ignoreCase = /^\^?\(\?i\)/.test(written);
  const sources = [''];
  let [depth, groups, innerAnchor] = [0, 0, false];
  for (const [piece] of written.replace(/^(\^?)\(\?i\)/, '$1').matchAll(token)) {
    if (piece.startsWith('(')) depth++;
    if (piece === ')') depth--;
    if (piece === '(' || (piece.startsWith('(') && piece.endsWith('>'))) groups++;
    innerAnchor ||= piece === '^' && sources.at(-1) !== '';
    // RE2 has no \Z, and rejects a backslash before a non-ASCII character.
    const spelled = piece === '\\/' ? '/' : piece === '\\Z' ? '$' : piece.replace(/^\\(?=[^\0-\x7f])/, '');
    sources.push(piece === '|' && depth === 0 ? '' : `${sources.pop() ?? ''}${spelled}`);
  }
  const branches = sources.map((source) => ({
    source: source.replace(/^\^/, ''),
    anchored: source.startsWith('^') || startsWithWildcard.test(source),
  }));
  return { branches, groups, ignoreCase, innerAnchor };
}

/** Joins the branches into a regex that, anchored at the start of a text, finds what the original finds anywhere in it. */
export function fromStart(branches: ForeignRegex['branches']): string {
  const sources = branches.map(({ source, anchored }) => (anchored ? source : `.*?${source}`));
  return sources.length === 1 ? sources.join('') : `(?:${sources.join('|')})`;
}

export function onWholePath(source: string): string {
  return source.startsWith('/') ? `^${source}` : wholePath + source;
}

export function quoteRegex(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
