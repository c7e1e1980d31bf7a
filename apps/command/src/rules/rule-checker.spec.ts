import {
  defaultDomainSettings,
  defaultRuleSettings,
  type Domain,
  type RuleSettings,
  type VirtualPage,
} from '@waypost/domain';
import { RuleTable } from '@waypost/routing';
import { checkRule, type RuleDependencies } from './rule-checker';

const at = '2030-01-01T00:00:00.000Z';
const domain: Domain = { name: 'go.example', version: 2, settings: defaultDomainSettings };
const page: VirtualPage = { id: 'p', title: 'Shop', markdown: '', version: 3, createdAt: at, updatedAt: at };
const servePage = { type: 'page', pageId: page.id } as const;

function rulesWithTags(...names: string[]): RuleDependencies['rules'] {
  const table = new RuleTable();
  for (const name of names) table.setTag(name, '[a-z]+');
  return { table, tags: new Map(names.map((name) => [name, { name, pattern: '[a-z]+', version: 1 }])) };
}

function check(action: RuleSettings['action'], given: Partial<RuleDependencies> = {}, schemes: string[] = []) {
  const settings: RuleSettings = { ...defaultRuleSettings, syntax: 'structure', pattern: '/%shop%/%year%', action };
  const dependencies = { domain, rules: rulesWithTags('shop', 'unused'), ...given };
  return checkRule({ id: 'r', domain: domain.name, rank: 'm', settings }, dependencies, schemes);
}

it('makes a rule depend on its domain, its page and the added tags that it uses', () => {
  expect(check(servePage, { page }).preconditions).toEqual([
    { stream: 'domain-go.example', version: 2 },
    { stream: 'rewritetag-shop', version: 1 },
    { stream: 'page-p', version: 3 },
  ]);
});

it('refuses a rule whose tag has been deleted, and reports that before a missing page', () => {
  expect(() => check(servePage, { page, rules: rulesWithTags() })).toThrow('%shop%');
  expect(() => check(servePage, { rules: rulesWithTags() })).toThrow('%shop%');
});

it('refuses a rule whose page does not exist', () => {
  expect(() => check(servePage)).toThrow('action.pageId: there is no such page');
});

it('accepts a rewrite only on a domain with an origin', () => {
  const rewrite = { type: 'rewrite', to: '/shops/%shop%' } as const;
  const withOrigin = { ...domain, settings: { ...domain.settings, origin: 'https://site.example' } };
  expect(() => check(rewrite)).toThrow('this domain has none');
  expect(check(rewrite, { domain: withOrigin }).compiled.id).toBe('r');
});

it('accepts a target with another scheme only if that scheme is allowed', () => {
  const redirect = { type: 'redirect', to: 'shop://open/%shop%', status: 302 } as const;
  expect(() => check(redirect)).toThrow('the scheme "shop" is not allowed');
  expect(check(redirect, {}, ['shop']).compiled.id).toBe('r');
});
