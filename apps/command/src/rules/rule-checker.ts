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
} from '@waypost/domain';
import { Streams, type StreamVersion } from '@waypost/event-store';
import { CompiledRule, lintRule, tagsIn } from '@waypost/routing';
import { SETTINGS, type Settings } from '@waypost/settings';
import { Domains } from '../base/hosts/domains';
import { RuleRepository } from './rule-repository';

type Draft = Pick<Rule, 'id' | 'domain' | 'rank' | 'settings'>;

/** Rejects a rule that could not work. Callers must refresh the `RuleRepository` first. */
@Injectable()
export class RuleChecker {
  constructor(
    private readonly rules: RuleRepository,
    private readonly domains: Domains,
    private readonly streams: Streams,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** Uses the redirect app's own compiler, so a rule that is accepted here also compiles there. */
  compile({ id, domain, rank, settings }: Draft): CompiledRule {
    const compiled = new CompiledRule({ id, domain, rank, ...settings }, this.rules.table.tags);
    lintRule(settings, compiled.captureNames);
    const origin = compiled.target?.origin;
    if (origin)
      parseDestination(origin.endsWith(':') ? `${origin}x` : origin, 'action.to', this.settings.WAYPOST_EXTRA_SCHEMES);
    return compiled;
  }

  /** Returns the preconditions of the append: the streams that must not change for the rule to work. */
  async check(rule: Draft, before: Rule | undefined): Promise<StreamVersion[]> {
    checkRuleQuota(before?.deleted === false ? before.settings : undefined, rule.settings, this.rules.counts);
    const domain = await this.domains.require(rule.domain);
    if (before && onlyDisables(before.settings, rule.settings)) return [versionOf(domain)];
    this.compile(rule);
    return this.checkDependencies(rule, domain);
  }

  /** Checks one of many new rules. `pending` counts those that were accepted but are not stored yet. */
  async checkNew(
    rule: Draft,
    domain: Domain,
    pending: RuleCounts,
  ): Promise<{ compiled: CompiledRule; preconditions: StreamVersion[] }> {
    const { rules, wildcards } = this.rules.counts;
    checkRuleQuota(undefined, rule.settings, {
      rules: rules + pending.rules,
      wildcards: wildcards + pending.wildcards,
    });
    return { compiled: this.compile(rule), preconditions: await this.checkDependencies(rule, domain) };
  }

  private async checkDependencies(rule: Draft, domain: Domain): Promise<StreamVersion[]> {
    const preconditions = [versionOf(domain)];
    const { action } = rule.settings;
    if (action.type === 'rewrite' && domain.settings.origin === null) {
      throw DomainError.invalid(
        'action',
        "a rewrite serves from the domain's origin, and this domain has none. An admin can set it",
      );
    }
    // Read the tags before any await, during which another request's refresh could drop one that the rule uses.
    for (const name of tagsIn(rule.settings)) {
      const tag = this.rules.tags.get(name);
      if (tag) preconditions.push({ stream: streamOf(rewriteTagAggregate, name), version: tag.version });
    }
    if (action.type === 'page') {
      const { state, version } = await this.streams.load(pageAggregate, action.pageId);
      if (!state) throw DomainError.invalid('action.pageId', 'there is no such page; add it with POST /v1/pages');
      preconditions.push({ stream: streamOf(pageAggregate, action.pageId), version });
    }
    return preconditions;
  }
}

function versionOf({ name, version }: Domain): StreamVersion {
  return { stream: streamOf(domainAggregate, name), version };
}
