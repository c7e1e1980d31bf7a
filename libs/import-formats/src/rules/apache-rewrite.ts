import { problem, quote } from '../problems';
import type { RowNote } from '../records';
import { apacheStatus, apacheTarget, wholeMatch } from './apache-alias';
import { fromStart, parseRegex, quoteRegex } from './foreign-regex';
import { actionFor, literalTarget, noSuchStatus } from './literals';
import { type RuleEntry, unsupported } from './read-rules';

type Flags = Map<string, string>;

interface RewriteContext {
  /** The prefix that Apache removes from the path before it tries a pattern. */
  folder: string;
  /** The prefix that it adds to a relative target. */
  base: string;
  engineOff: boolean;
}

const shortNames = new Map(
  Object.entries({
    redirect: 'r',
    last: 'l',
    nocase: 'nc',
    qsappend: 'qsa',
    qsdiscard: 'qsd',
    gone: 'g',
    noescape: 'ne',
    passthrough: 'pt',
    nosubreq: 'ns',
    chain: 'c',
    skip: 's',
  }),
);
/** The last five ask for what Waypost does anyway. */
const knownFlags = ['r', 'l', 'end', 'nc', 'qsa', 'qsd', 'g', 'ne', 'b', 'pt', 'ns', 'dpi'];

export function flagsOf(word = ''): Flags {
  const flags = word.toLowerCase().match(/[^[\],\s]+/g) ?? [];
  return new Map(
    flags.map((flag) => flag.split('=')).map(([name = '', value = '']) => [shortNames.get(name) ?? name, value]),
  );
}

export function rewriteRule(line: number, [source, target, ...rest]: string[], context: RewriteContext): RuleEntry[] {
  if (source === undefined || target === undefined || !/^(?:\[.*\])?$/.test(rest.join(''))) {
    return [problem(line, 'invalid-row', 'The line is not in the form: RewriteRule pattern target [flags]')];
  }
  const flags = flagsOf(rest.join(''));
  const { branches, groups, ignoreCase, innerAnchor } = parseRegex(source);
  const absolute = /^(?:[a-z][a-z\d+.-]*:\/\/|mailto:|tel:|sms:)/i.test(target);
  const status = flags.has('g') ? 410 : flags.has('r') || absolute ? apacheStatus(flags.get('r') || 'temp') : 200;
  const reason =
    whyUnsupported(source, target, flags, status) ?? (innerAnchor ? 'A "^" can only begin a pattern.' : undefined);
  if (reason) return [unsupported(line, reason)];

  // A pattern from a server's configuration begins with a slash, which a pattern in .htaccess never sees.
  const relative = branches.map((one) =>
    one.anchored ? { ...one, source: one.source.replace(/^\/[?*+]?/, '') } : one,
  );
  const pattern = `^${quoteRegex(context.folder)}${fromStart(relative)}`;
  const to = (absolute || target.startsWith('/') ? '' : literalTarget(context.base)) + apacheTarget(target, groups);
  const settings = {
    syntax: 'regex' as const,
    pattern,
    action: actionFor(status ?? 0, to) ?? { type: 'rewrite', to },
    ...((ignoreCase || flags.has('nc')) && { ignoreCase: true }),
    ...((flags.has('qsd') || (target.includes('?') && !flags.has('qsa'))) && { forwardQuery: false }),
    ...(context.engineOff && { disabled: true }),
  };
  const rule: RuleEntry = { kind: 'rule', line, settings, forced: true };
  if (status !== 200 || ['l', 'end', 'pt'].some((flag) => flags.has(flag))) return [rule];
  const detail = 'The rewrite is imported as if it had [L]: later rules do not see its result.';
  const note: RowNote = { rowRecords: 1, ...problem(line, 'note-last', detail) };
  return [rule, note];
}

function whyUnsupported(source: string, target: string, flags: Flags, status?: number): string | undefined {
  const unknown = [...flags.keys()].find((flag) => !knownFlags.includes(flag));
  if (unknown) return `No rule does what the flag ${quote(unknown.toUpperCase())} does.`;
  if (source.startsWith('!')) return 'A pattern cannot be negated.';
  if (status === 410) return undefined;
  if ((flags.has('r') || status !== 200) && !actionFor(status ?? 0, ''))
    return noSuchStatus(quote(flags.get('r') ?? ''));
  if (target === '-') return 'A rule cannot exempt a path from the rules after it, so those now apply to it as well.';
  if (/(?<!\\)\$0/.test(target)) return wholeMatch;
  const variable = /(?<!\\)(?:[%$]\{[^}]*\}?|%\d(?![\da-f]))/i.exec(target);
  return variable ? `A target cannot use a variable such as ${quote(variable[0])}.` : undefined;
}
