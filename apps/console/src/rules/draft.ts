import type { Rule } from '@waypost/client';

export type Action = Rule['action'];

/** The editor's form values. Each type of action keeps what was typed for it. */
export interface Draft extends Pick<
  Rule,
  'syntax' | 'pattern' | 'position' | 'ignoreCase' | 'forwardQuery' | 'suffixes' | 'endpoints' | 'disabled'
> {
  domain: string | undefined;
  type: Action['type'];
  to: string;
  status: string;
  pageId: string;
  query: { name: string; value: string }[];
  allowQuery: string[];
  /** Distinguishes "all parameters" from "none" when `allowQuery` is empty. */
  allowsAll: boolean;
  trailingSlash: NonNullable<Rule['trailingSlash']> | '';
  notes: string;
}

export const blankDraft: Draft = {
  domain: undefined,
  syntax: 'path',
  pattern: '',
  position: 'bottom',
  type: 'redirect',
  to: '',
  status: '301',
  pageId: '',
  query: [],
  ignoreCase: false,
  forwardQuery: true,
  allowQuery: [],
  allowsAll: true,
  suffixes: [],
  endpoints: [],
  trailingSlash: '',
  disabled: false,
  notes: '',
};

export function draftOf(rule: Rule): Draft {
  const { action } = rule;
  return {
    ...blankDraft,
    ...rule,
    ...action,
    status: 'status' in action ? String(action.status) : blankDraft.status,
    query: Object.entries(rule.query).map(([name, value]) => ({ name, value })),
    allowQuery: rule.allowQuery ?? [],
    allowsAll: rule.allowQuery === null,
    trailingSlash: rule.trailingSlash ?? '',
    notes: rule.notes ?? '',
  };
}

export function settingsOf(draft: Draft) {
  const { syntax, pattern, position, ignoreCase, forwardQuery, disabled } = draft;
  return {
    syntax,
    pattern,
    position,
    ignoreCase,
    forwardQuery,
    disabled,
    action: actionOf(draft),
    query: Object.fromEntries(draft.query.filter(({ name }) => name).map(({ name, value }) => [name, value])),
    allowQuery: draft.allowsAll ? null : draft.allowQuery,
    suffixes: syntax === 'structure' ? draft.suffixes : [],
    endpoints: syntax === 'structure' ? draft.endpoints : [],
    trailingSlash: draft.trailingSlash || null,
    notes: draft.notes || null,
  };
}

function actionOf({ type, to, status, pageId }: Draft): Action {
  if (type === 'redirect') return { type, to, status: Number(status) as 301 };
  if (type === 'rewrite') return { type, to };
  return type === 'page' ? { type, pageId } : { type };
}

export function hasAction({ type, to, pageId }: Draft): boolean {
  return type === 'gone' || (type === 'page' ? pageId : to) !== '';
}

/** A pattern that matches only this path, whatever characters it contains. */
export function exactPattern(path: string): Pick<Draft, 'syntax' | 'pattern'> {
  if (!/[*:]/.test(path)) return { syntax: 'path', pattern: path };
  return { syntax: 'regex', pattern: `^${path.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}$` };
}

const tagSamples: Partial<Record<string, string>> = { year: '2024', post_id: '123' };
const twoDigitTags = ['monthnum', 'day', 'hour', 'minute', 'second'];

/** A URL that the draft is likely to match. It is tested until the user types another. */
export function sampleUrlOf({ syntax, pattern, query }: Draft): string {
  if (syntax === 'regex') return '/';
  const path =
    syntax === 'path'
      ? pattern.replace(/\*|:[a-z_]\w*/gi, 'example')
      : pattern.replace(
          /%(\w{3,})%/g,
          (_, tag: string) => tagSamples[tag] ?? (twoDigitTags.includes(tag) ? '10' : 'example'),
        );
  const pairs = query.filter(({ name }) => name).map(({ name, value }) => [name, value.replace(/^:\w+$/, 'example')]);
  return `${path.startsWith('/') ? '' : '/'}${path}${pairs.length > 0 ? '?' : ''}${new URLSearchParams(pairs).toString()}`;
}

export function describeAction(action: Action): string {
  if (action.type === 'redirect') return `${action.status} to ${action.to}`;
  if (action.type === 'rewrite') return `Rewrite to ${action.to}`;
  return action.type === 'page' ? 'Serves a page' : '410 Gone';
}
