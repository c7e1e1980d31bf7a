import { defaultRuleSettings, type RuleSettings } from '@waypost/domain';
import { KnownRules } from './known-rules';

const rule = (changes: Partial<RuleSettings> = {}, domain = 'default') => ({
  domain,
  settings: {
    ...defaultRuleSettings,
    syntax: 'path',
    pattern: '/a',
    action: { type: 'gone' },
    position: 'bottom',
    ...changes,
  } satisfies RuleSettings,
});
const action = { type: 'redirect', to: '/b', status: 301 } as const;

it.each([
  ['same', 'differs only in position, notes and being disabled', rule({ position: 'top', notes: 'x', disabled: true })],
  ['shadowed', 'matches the same and answers differently', rule({ action })],
  ['new', 'answers differently but comes first', rule({ action, position: 'top' })],
  ['new', 'answers differently but is disabled', rule({ action, disabled: true })],
  ['new', 'is on another domain', rule({}, 'other.example')],
])('classifies a rule as %s if it %s', async (kind, _why, imported) => {
  expect((await KnownRules.of([rule()])).classify(imported)).toBe(kind);
});
