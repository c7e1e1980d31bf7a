import { rewriteTagAggregate, type Rule } from '@waypost/domain';
import { claimsOf, dependentRulesScope } from './rule-claims';

it.each([
  ['structure', '/%shop%/%year%/%item%', ['shop', 'item']],
  ['structure', '/%shop%%item%/%shop%', ['shop', 'item']],
  ['structure', 'shop%year%item', []],
  ['path', '/%shop%', []],
])('the %s %s claims each of its own tags once', (syntax, pattern, tags) => {
  const rule = { id: 'r', domain: 'default', settings: { syntax, pattern, action: { type: 'redirect' } } } as Rule;
  const [, ...claims] = claimsOf(rule);
  expect(claims).toEqual(tags.map((tag) => ({ scope: dependentRulesScope(rewriteTagAggregate, tag), name: 'r' })));
});
