import { defaultRuleSettings, type Domain, type RuleSettings } from '@waypost/domain';
import { RuleTable } from '@waypost/routing';
import { RuleChecker } from './rule-checker';

it("keeps a tag's version as a precondition if the tag is deleted while the rule's page is loaded", async () => {
  const table = new RuleTable();
  table.setTag('shop', '[a-z]+');
  const rules = { table, tags: new Map([['shop', { version: 1 }]]), counts: { rules: 0, wildcards: 0 } };
  const load = () => {
    rules.tags.delete('shop');
    return Promise.resolve({ state: {}, version: 3 });
  };
  const checker = new RuleChecker(rules as never, {} as never, { load } as never, {} as never);
  const action = { type: 'page', pageId: 'p' } as const;
  const settings: RuleSettings = { ...defaultRuleSettings, syntax: 'structure', pattern: '/%shop%', action };
  const domain = { name: 'default', version: 0, settings: {} } as Domain;

  const rule = { id: 'r', domain: 'default', rank: 'm', settings };
  const { preconditions } = await checker.checkNew(rule, domain, rules.counts);
  expect(preconditions).toEqual([
    { stream: 'domain-default', version: 0 },
    { stream: 'rewritetag-shop', version: 1 },
    { stream: 'page-p', version: 3 },
  ]);
});
