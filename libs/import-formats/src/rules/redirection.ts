import { limits } from '@waypost/domain';
import { problem, quote } from '../problems';
import type { RuleRecord } from '../records';
import { normaliseHeading } from '../tables/row';
import { fromStart, onWholePath, parseRegex, wholePath } from './foreign-regex';
import { actionFor, literalPath, literalTarget, noSuchStatus, splitSource, targetWithCaptures } from './literals';
import { type RuleEntry, tooLongProblem, unsupported } from './read-rules';

/** One entry of the Redirection plugin, from either of its exports. */
export interface Redirect {
  source: string;
  target: string;
  regex: boolean;
  /** A `*` in a source that is not a regex stands for any text. */
  wildcards?: boolean;
  code: string;
  type: string;
  /** Settings that need no conversion. */
  more: Partial<RuleRecord['settings']>;
}

const references = /[$\\]\d\d?|\$\{\d\d?\}/g;
const shortcode = /\[(?:userid|userlogin|unixtime|md5|upper|lower|dashes|underscores)\]/;

export function redirectionRow(line: number, cells: Record<string, string | undefined>): RuleEntry {
  const { source = '', target = '', regex, code, type = '', title, status = '' } = cells;
  if (target === '/unknown') return unsupported(line, 'The redirect depends on a condition, which the CSV leaves out.');
  // A hand-made file may give the status in any of these.
  const stated = code || [status, type, regex].find((cell) => /^\d{3}$/.test(cell ?? ''));
  const isMarked = regex && regex !== stated;
  const isRegex = isMarked ? Number(regex) === 1 || /^(?:true|yes)$/i.test(regex) : looksLikeRegex(source, target);
  const more = { ...(title && { notes: title }), ...(normaliseHeading(status) === 'disabled' && { disabled: true }) };
  return redirectionRule(line, {
    source,
    target,
    regex: isRegex,
    wildcards: !isMarked,
    code: stated ?? '',
    type: type === stated ? '' : type,
    more,
  });
}

/** A guess for a row without a regex flag. "/wiki/Foo_(bar)" and "/old/*" would be valid regexes, but are not meant as such. */
function looksLikeRegex(source: string, target: string): boolean {
  const hasOperator = /[\^[]|\$$|\.\*|\.\+|\(\?|\)[?*+{]|\|.*\)/.test(source);
  return hasOperator || (source.includes('(') && (/[*\\]/.test(source) || /[$\\]\{?\d/.test(target)));
}

export function redirectionRule(line: number, redirect: Redirect): RuleEntry {
  const { source, target, regex, wildcards, code, type, more } = redirect;
  const kind = normaliseHeading(type) || 'url';
  if (source === '') return problem(line, 'invalid-row', 'The redirect has no source.');
  if (source.length > limits.pattern || target.length > limits.url) return tooLongProblem(line);
  if (!['url', 'error', 'pass'].includes(kind)) return unsupported(line, `No rule has the action ${quote(type)}.`);
  if (shortcode.test(target)) return unsupported(line, `A target cannot compute a part, as ${quote(target)} does.`);
  if (regex && /[$\\]\{?0/.test(target))
    return unsupported(line, 'A target cannot use $0. Put brackets around the pattern.');

  const absolute = /^(?:[/$\\]|[a-z][a-z\d+.-]*:)/i.test(target) ? target : `/${target}`;
  const { host, to, ...match } = regex ? byRegex(source, absolute) : byPath(source, absolute, wildcards);
  const action = kind === 'pass' ? ({ type: 'rewrite', to } as const) : actionFor(Number(code || 301), to);
  if (!action) return unsupported(line, noSuchStatus(quote(code)));
  if (target === '' && action.type !== 'gone') return problem(line, 'invalid-row', 'The redirect has no target.');
  // The plugin answers before WordPress looks for a page.
  return { kind: 'rule', line, ...(host && { host }), settings: { ...more, ...match, action }, forced: true };
}

type Converted = Omit<RuleRecord['settings'], 'action'> & { host?: string; to: string };

function byPath(source: string, target: string, wildcards = false): Converted {
  const { host, path, query } = splitSource(source);
  const parts = wildcards ? path.split('*') : [path];
  const pattern = parts.map(literalPath).join('*');
  let stars = 0;
  const numbered = target.replaceAll('*', () => `$${++stars}`);
  const to = parts.length > 1 ? literalTarget(numbered, /^(?:\$|:splat)$/) : literalTarget(target);
  return { host, syntax: 'path', pattern, ...(Object.keys(query).length > 0 && { query }), to };
}

/** The plugin replaces just the part of the path that matched, so the text before and after it must be kept. */
function byRegex(source: string, target: string): Converted {
  const { branches, groups, ignoreCase } = parseRegex(source);
  const keepsStart = target.startsWith('/') && branches.every(({ anchored }) => !anchored);
  const keepsEnd = !branches.every((branch) => /(?<!\\)(?:\$|\.[*+]\)?)$/.test(branch.source));
  const shift = keepsStart ? 1 : 0;

  const body = fromStart(branches.map((branch) => ({ ...branch, anchored: branch.anchored || keepsStart })));
  const pattern = (keepsStart ? `${wholePath}(.*?)${body}` : onWholePath(body)) + (keepsEnd ? '(.*)' : '');
  const middle = targetWithCaptures(target, references, (number) => (number <= groups ? number + shift : undefined));
  const to = (keepsStart ? '$1' : '') + middle + (keepsEnd ? `$${groups + shift + 1}` : '');
  return { syntax: 'regex', pattern, to, ...(ignoreCase && { ignoreCase }) };
}
