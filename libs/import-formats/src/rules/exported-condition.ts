import { decodeLoosely } from '@waypost/routing';
import type { RuleRecord } from '../records';
import { onWholePath, parseRegex } from './foreign-regex';

interface ExportedMatch {
  settings: Omit<RuleRecord['settings'], 'action'>;
  /** For each group of the condition, the capture that stands for it: a number, or the name of a parameter's. */
  captures: (number | string)[];
}

const token = /\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|./gs;
const traversalGuard = /^\(\?!\\S\*\?\(\?i:/;
const parameter =
  /^\(\?=\[\^\?\]\*\\\?\(\?:\[\^&\]\*&\)\*\?(.*?)(?:(\(\?:=\(\[\^&\]\*\)\)\?)|=\??(.*))\(\?:&\|\$\)\)$/s;
const withoutLeadingSlash = /^\(\?=\\S\*\?\(\?=\(\?\((\d)\)\\g\{\d\}\)\(\\S\*\)\$\)\/\*\(\\S\+\?\)\?\?\\g/;
const originalTokens = new Map(
  Object.entries({ '(?<!\\S)': '^', '(?!\\S)': '$', '[^/\\s]': '[^/]', '(?!\\s)': '', '\\S': '.' }),
);

/**
 * Recovers the pattern and query parameters from a RewriteCond of Waypost's .htaccess export. The condition tests three
 * values separated by spaces: the path, the path without its outer slashes, and the path with the query. Returns
 * undefined for a condition of any other shape.
 */
export function matchIn(condition: string): ExportedMatch | undefined {
  const parts = topLevel(condition.replace(/^\^/, '')).filter((part) => !traversalGuard.test(part));
  const [, anyCase, key] = /^\(\?(i?):(\/.*)\)\/\+\(\\S\*\)$/s.exec(parts.join('')) ?? [];
  if (key) {
    const settings = { syntax: 'regex' as const, pattern: `^${key}/+(.*)`, ...(anyCase && { ignoreCase: true }) };
    return { settings, captures: [1] };
  }

  const trimmed = parts[0] === '\\S*\\s';
  const [path = '', skippedValues, ...rest] = parts.slice(trimmed ? 1 : 0);
  const [, ignoreCase, written] = /^\(\?>(\(\?i\))?(.*)\)$/s.exec(path) ?? [];
  if (written === undefined || skippedValues !== '\\S*\\s'.repeat(trimmed ? 1 : 2)) return undefined;
  const source = written.replace(
    /\(\?<?!\\[Ss]\)|\[\^?\]?(?:\\.|[^\]\\])*\]|\\./gs,
    (one) => originalTokens.get(one) ?? one,
  );
  const captures: ExportedMatch['captures'] = Array.from({ length: parseRegex(source).groups }, (_, at) => at + 1);
  const query: [string, string][] = [];
  // The filter drops the guard against a redirect to the same address, which Waypost has built in.
  for (const part of rest.filter((one) => !one.startsWith('(?!'))) {
    const [, name, captured, value = ''] = parameter.exec(part) ?? [];
    const again = captures[Number(withoutLeadingSlash.exec(part)?.[1]) - 1];
    if (again !== undefined) captures.push(again, again);
    else if (name === undefined) return undefined;
    else if (captured) query.push([plainText(name), `:value${captures.push(`value${captures.length + 1}`)}`]);
    else query.push([plainText(name), plainText(value)]);
  }

  const exact = trimmed ? undefined : /^(\/[\w/-]*(?:\\\.[\w/-]*)*)\/\?\$$/.exec(source)?.[1];
  const pattern = trimmed || /^\^?\//.test(source) ? source : onWholePath(source);
  const settings = {
    ...(exact ? { syntax: 'path' as const, pattern: plainText(exact) } : { syntax: 'regex' as const, pattern }),
    ...(ignoreCase && { ignoreCase: true }),
    ...(query.length > 0 && { query: Object.fromEntries(query) }),
  };
  return { settings, captures };
}

/** Splits a regex into its outermost groups and the text between them. */
function topLevel(regex: string): string[] {
  const cuts = [0];
  let depth = 0;
  for (const { 0: one, index } of regex.matchAll(token)) {
    if (one === '(' && depth++ === 0) cuts.push(index);
    if (one === ')' && --depth === 0) cuts.push(index + 1);
  }
  return cuts.map((start, at) => regex.slice(start, cuts[at + 1])).filter((part) => part !== '');
}

/** Recovers literal text from a regex that matches it with or without percent-encoding. */
function plainText(regex: string): string {
  return decodeLoosely(regex.replace(/\(\?i?:(?:\\?[^|]\|)?([%\dA-F]+)\)|\\(.)/g, '$1$2'));
}
