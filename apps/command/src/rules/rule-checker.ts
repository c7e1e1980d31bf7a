import { Inject, Injectable } from '@nestjs/common';
import {
  checkRuleQuota,
  type Domain,
  domainAggregate,
  DomainError,
  onlyDisables,
  pageAggregate,
  parseDestination,
  rewriteTagAggregate,
  type Rule,
  type RuleCounts,
  streamOf,
  type VirtualPage,
} from '@waypost/domain';
import { Streams, type StreamVersion } from '@waypost/event-store';
import { CompiledRule, lintRule, tagsIn } from '@waypost/routing';
import { SETTINGS, type Settings } from '@waypost/settings';
import { Domains } from '../base/hosts/domains';
import { RuleRepository } from './rule-repository';

type Draft = Pick<Rule, 'id' | 'domain' | 'rank' | 'settings'>;

interface CheckedRule {
  compiled: CompiledRule;
  /** The streams that must not change before the append, for the rule to work. */
  preconditions: StreamVersion[];
}

/** What a rule can depend on. `page` is the page that its action names, if that exists. */
export interface RuleDependencies {
  domain: Domain;
  page?: VirtualPage;
  rules: Pick<RuleRepository, 'table' | 'tags'>;
}

/** Rejects a rule that could not work. Callers must refresh the `RuleRepository` first. */
@Injectable()
export class RuleChecker {
  constructor(
    private readonly rules: RuleRepository,
    private readonly domains: Domains,
    private readonly streams: Streams,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  compile(rule: Draft): CompiledRule {
    return compileRule(rule, this.rules.table.tags, this.settings.WAYPOST_EXTRA_SCHEMES);
  }

  /** Returns the preconditions of the append. */
  async check(rule: Draft, before: Rule | undefined): Promise<StreamVersion[]> {
    checkRuleQuota(before?.deleted === false ? before.settings : undefined, rule.settings, this.rules.counts);
    const domain = await this.domains.require(rule.domain);
    if (before && onlyDisables(before.settings, rule.settings)) return [versionOf(domain)];
    return (await this.checkOn(domain, rule)).preconditions;
  }

  /** Checks one of many new rules. `pending` counts those that were accepted but are not stored yet. */
  async checkNew(rule: Draft, domain: Domain, pending: RuleCounts): Promise<CheckedRule> {
    const { rules, wildcards } = this.rules.counts;
    const counts = { rules: rules + pending.rules, wildcards: wildcards + pending.wildcards };
    checkRuleQuota(undefined, rule.settings, counts);
    return this.checkOn(domain, rule);
  }

  private async checkOn(domain: Domain, rule: Draft): Promise<CheckedRule> {
    const { action } = rule.settings;
    const page = action.type === 'page' ? (await this.streams.load(pageAggregate, action.pageId)).state : undefined;
    return checkRule(rule, { domain, page, rules: this.rules }, this.settings.WAYPOST_EXTRA_SCHEMES);
  }
}

/** Synchronous, so that no other request's refresh can drop a tag between compiling it and recording its version. */
export function checkRule(
  rule: Draft,
  { domain, page, rules }: RuleDependencies,
  schemes: readonly string[],
): CheckedRule {
  const compiled = compileRule(rule, rules.table.tags, schemes);
  const { action } = rule.settings;
  if (action.type === 'rewrite' && domain.settings.origin === null) {
    const cause = "a rewrite serves from the domain's origin, and this domain has none. An admin can set it";
    throw DomainError.invalid('action', cause);
  }
  if (action.type === 'page' && !page) {
    throw DomainError.invalid('action.pageId', 'there is no such page; add it with POST /v1/pages');
  }
  const preconditions = [versionOf(domain)];
  for (const name of tagsIn(rule.settings)) {
    const tag = rules.tags.get(name);
    if (tag) preconditions.push({ stream: streamOf(rewriteTagAggregate, name), version: tag.version });
  }
  if (page) preconditions.push({ stream: streamOf(pageAggregate, page.id), version: page.version });
  return { compiled, preconditions };
}

/** Uses the redirect app's own compiler, so a rule that is accepted here also compiles there. */
function compileRule(rule: Draft, tags: ReadonlyMap<string, string>, schemes: readonly string[]): CompiledRule {
  const { id, domain, rank, settings } = rule;
  const compiled = new CompiledRule({ id, domain, rank, ...settings }, tags);
  lintRule(settings, compiled.captureNames);
  const origin = compiled.target?.origin;
  if (origin) parseDestination(origin.endsWith(':') ? `${origin}x` : origin, 'action.to', schemes);
  return compiled;
}

function versionOf({ name, version }: Domain): StreamVersion {
  return { stream: streamOf(domainAggregate, name), version };
}
