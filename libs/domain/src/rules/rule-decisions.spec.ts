import fc from 'fast-check';
import { seed } from '../../../../test/support/arbitraries';
import { specificationOf } from '../../../../test/support/given';
import { ruleAggregate, type RuleEvent } from './rule';
import { changeRule, createRule, rankBetween, revertRule } from './rule-decisions';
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
