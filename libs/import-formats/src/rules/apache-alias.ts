import { problem } from '../problems';
import type { RuleRecord } from '../records';
import { fromStart, onWholePath, parseRegex, quoteRegex } from './foreign-regex';
import { actionFor, literalTarget, noSuchStatus, targetWithCaptures } from './literals';
import { type RuleEntry, unsupported } from './read-rules';

const namedStatuses = new Map(Object.entries({ permanent: 301, temp: 302, seeother: 303, gone: 410 }));

export const wholeMatch = 'A target cannot use $0. Put brackets around the pattern, and use $1.';

export function apacheStatus(word: string): number | undefined {
  return /^\d{3}$/.test(word) ? Number(word) : namedStatuses.get(word.toLowerCase());
}

/** In a target with captures, a backslash escapes the next character. */
export function apacheLiteral(text: string): string {
  return literalTarget(text.replace(/\\(.)/g, '$1'));
}

/** Converts the target of a pattern with this many groups. A trailing "?" only tells Apache to drop the query. */
export function apacheTarget(target: string, groups: number): string {
  const numberOf = (group: number): number | undefined => (group <= groups ? group : undefined);
  return targetWithCaptures(target, /(?<!\\)\$\d/g, numberOf, apacheLiteral).replace(/\?$/, '');
}

/** Redirect, RedirectPermanent, RedirectTemp and RedirectMatch. */
export function aliasRule(line: number, name: string, words: string[]): RuleEntry {
  const stated = apacheStatus(words[0] ?? '');
  const status = stated ?? (name === 'redirectpermanent' ? 301 : 302);
  const [source, target = '', ...extra] = words.slice(stated ? 1 : 0);
  const isRegex = name === 'redirectmatch';
  if (!actionFor(status, '')) return unsupported(line, noSuchStatus(status));
  if (!source || extra.length > 0 || (target === '' && status !== 410) || !(isRegex || source.startsWith('/'))) {
    return problem(line, 'invalid-row', 'The line is not in the form: Redirect [status] /path target');
  }
  if (isRegex && /(?<!\\)\$0/.test(target)) return unsupported(line, wholeMatch);
  if (!isRegex && source.includes('?'))
    return unsupported(line, 'Redirect never sees a query, so this line never matched.');

  const { to, ...match } = isRegex ? byRegex(source, target) : byPrefix(source, target);
  const action = actionFor(status, to) ?? { type: 'gone' };
  // Apache passes the visitor's query on only to a target that has none.
  const settings = { ...match, syntax: 'regex' as const, action, ...(target.includes('?') && { forwardQuery: false }) };
  return { kind: 'rule', line, settings, forced: true };
}

type Converted = Pick<RuleRecord['settings'], 'pattern' | 'ignoreCase'> & { to: string };

function byRegex(source: string, target: string): Converted {
  const { branches, groups, ignoreCase } = parseRegex(source);
  return {
    pattern: onWholePath(fromStart(branches)),
    to: apacheTarget(target, groups),
    ...(ignoreCase && { ignoreCase }),
  };
}

/** Redirect matches whole path segments, and appends the rest of the path to the target. */
function byPrefix(source: string, target: string): Converted {
  const [, path = '', tail = ''] = /^([^?#]*)(.*)$/s.exec(target) ?? [];
  const rest = source.endsWith('/') ? '(.*)' : path.endsWith('/') ? '(?:/(.*))?' : '(/.*)?';
  return {
    pattern: `^${quoteRegex(source)}${rest}$`,
    to: `${literalTarget(path)}$1${literalTarget(tail.replace(/^\?$/, ''))}`,
  };
}
