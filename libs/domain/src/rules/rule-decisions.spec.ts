import fc from 'fast-check';
import { seed } from '../../../../test/support/arbitraries';
import { specificationOf } from '../../../../test/support/given';
import { limits } from '../limits';
import { ruleAggregate, type RuleEvent } from './rule';
import {
  changeRule,
  checkRuleQuota,
  createRule,
  moveRule,
  onlyDisables,
  rankBetween,
  revertRule,
  type RulePlacement,
} from './rule-decisions';
import { defaultRuleSettings } from './rule-settings';

const given = specificationOf(ruleAggregate);
const created = createRule('default', 'm', {
  ...defaultRuleSettings,
  syntax: 'path',
  pattern: '/a',
  action: { type: 'gone' },
})[0]!;
const disabled: RuleEvent = { type: 'RuleChanged', data: { disabled: true } };

it('records only the settings that change', () => {
  given(created)
    .when((rule) => changeRule(rule, { pattern: '/a', action: { type: 'gone' }, disabled: true }))
    .expect(disabled);
});

it('reverts settings, place and deletion', () => {
  given(created, disabled, { type: 'RuleMoved', data: { rank: 'a' } }, { type: 'RuleDeleted', data: {} })
    .when((rule) => revertRule(rule, given(created).state))
    .expect(
      { type: 'RuleChanged', data: { disabled: false } },
      { type: 'RuleMoved', data: { rank: 'm' } },
      { type: 'RuleRestored', data: {} },
    );
});

describe('moving a rule', () => {
  const rules = ['a', 'm', 'x'].map((rank) => ({ ...given(created).state, id: rank, rank }));
  const otherDomain = { ...rules[0]!, id: 'other', domain: 'other.example' };
  const move = (placement: RulePlacement) =>
    moveRule(rules[1]!, placement, [...rules, otherDomain], { last: 'z', suffix: '00' });

  it.each([
    [{ to: 'first' }, '500'],
    [{ before: 'a' }, '500'],
    [{ to: 'last' }, 'z'],
    [{ after: 'x' }, 'z'],
  ] as const)('%j gives it the rank %s', (placement, rank) => {
    expect(move(placement)).toEqual([{ type: 'RuleMoved', data: { rank } }]);
  });

  it('records nothing if it is there already', () => {
    expect([move({ after: 'a' }), move({ before: 'x' })]).toEqual([[], []]);
  });

  it.each(['m', 'other', 'unknown'])('rejects the neighbour "%s"', (before) => {
    expect(() => move({ before })).toThrow(/^before: must be another rule/);
  });
});

it('applies a quota only to a change that adds to it', () => {
  const exact = given(created).state.settings;
  const wildcard = { ...exact, pattern: '/a/*' };
  const full = { rules: limits.rules, wildcards: limits.patternRules };
  expect(() =>
    checkRuleQuota(undefined, wildcard, { rules: full.rules - 1, wildcards: full.wildcards - 1 }),
  ).not.toThrow();
  expect(() => checkRuleQuota(undefined, exact, { rules: full.rules - 1, wildcards: full.wildcards })).not.toThrow();
  expect(() => checkRuleQuota(wildcard, wildcard, full)).not.toThrow();
  expect(() => checkRuleQuota(undefined, exact, full)).toThrow(`at most ${limits.rules} rules`);
  expect(() => checkRuleQuota(exact, wildcard, full)).toThrow(/other than an exact path/);
});

it('tells a change that only disables a rule from one that does more', () => {
  const { settings } = given(created).state;
  expect(onlyDisables(settings, { ...settings, disabled: true })).toBe(true);
  expect(onlyDisables(settings, { ...settings, disabled: true, pattern: '/b' })).toBe(false);
  expect(onlyDisables({ ...settings, disabled: true }, settings)).toBe(false);
});

it('finds a rank for every gap, however often the same gap is used', () => {
  const move = fc.record({ gap: fc.nat(3), ending: fc.constantFrom('', '0000', 'zzzz', 'k2x9') });
  fc.assert(
    fc.property(fc.array(move, { minLength: 200, maxLength: 200 }), (moves) => {
      const ranks = ['0a0', '0a1', '0a2', '0b', 'z'];
      for (const { gap, ending } of moves)
        ranks.splice(gap, 0, rankBetween(ranks[gap - 1] ?? '', ranks[gap]!) + ending);
      expect([...new Set(ranks)].sort()).toEqual(ranks);
    }),
    { seed, numRuns: 20 },
  );
});
