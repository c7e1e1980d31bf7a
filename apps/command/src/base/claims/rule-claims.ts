import { builtInTags, domainAggregate, pageAggregate, rewriteTagAggregate, type Rule, streamOf } from '@waypost/domain';
import type { Claim } from '@waypost/event-store';
import { tagsIn } from '@waypost/routing';

/** Each rule that uses a domain, a page or a rewrite tag holds a claim in this scope, which blocks its deletion. */
export function dependentRulesScope(aggregate: { category: string }, id: string): string {
  return `rules of ${streamOf(aggregate, id)}`;
}

export function claimsOf(rule: Rule | undefined): Claim[] {
  if (!rule || rule.deleted) return [];
  const { action } = rule.settings;
  const tags = tagsIn(rule.settings).filter((name) => !builtInTags.has(name));
  const scopes = [
    dependentRulesScope(domainAggregate, rule.domain),
    ...(action.type === 'page' ? [dependentRulesScope(pageAggregate, action.pageId)] : []),
    ...tags.map((name) => dependentRulesScope(rewriteTagAggregate, name)),
  ];
  return scopes.map((scope) => ({ scope, name: rule.id }));
}
