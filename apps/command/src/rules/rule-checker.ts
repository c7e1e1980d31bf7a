import { Inject, Injectable } from '@nestjs/common';
import {
  type Domain,
  domainAggregate,
  limits,
  pageAggregate,
  parseDestination,
  DomainError,
  rewriteTagAggregate,
  type Rule,
  sameValue,
  streamOf,
} from '@waypost/domain';
import { Streams, type StreamVersion } from '@waypost/event-store';
import { lintRule, CompiledRule, tagsIn } from '@waypost/routing';
import { SETTINGS, type Settings } from '@waypost/settings';
import { Domains } from '../base/hosts/domains';
import { hasWildcards, RuleRepository } from './rule-repository';

type Draft = Pick<Rule, 'id' | 'domain' | 'rank' | 'settings'>;
type Counts = RuleRepository['counts'];

/** Refuses a rule that could not work. Its callers have refreshed the rule book. */
@Injectable()
export class RuleChecker {
  constructor(
    private readonly book: RuleRepository,
    private readonly domains: Domains,
    private readonly streams: Streams,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** With the redirect app's own compiler, so what is accepted here compiles there. */
  compile({ id, domain, rank, settings }: Draft): CompiledRule {
    const compiled = new CompiledRule({ id, domain, rank, ...settings }, this.book.table.tags);
    lintRule(settings, compiled.captureNames);
    const origin = compiled.target?.origin;
    if (origin)
      parseDestination(origin.endsWith(':') ? `${origin}x` : origin, 'action.to', this.settings.WAYPOST_EXTRA_SCHEMES);
    return compiled;
  }

  /** Gives the streams that must stay as they are for the rule to work. */
  async check(rule: Draft, before: Rule | undefined): Promise<StreamVersion[]> {
    this.checkRoom(rule, before?.deleted === false ? before : undefined);
    const domain = await this.domains.require(rule.domain);
    // Even a rule that has stopped working can be switched off.
    if (rule.settings.disabled && before && sameDefinition(before, rule)) return [versionOf(domain)];
    this.compile(rule);
    return this.checkNeeds(rule, domain);
  }

  /** For one of many new rules. `ahead` counts those that have passed and are not stored yet. */
  async checkNew(
    rule: Draft,
    domain: Domain,
    ahead: Counts,
  ): Promise<{ compiled: CompiledRule; preconditions: StreamVersion[] }> {
    this.checkRoom(rule, undefined, ahead);
    return { compiled: this.compile(rule), preconditions: await this.checkNeeds(rule, domain) };
  }

  private async checkNeeds(rule: Draft, domain: Domain): Promise<StreamVersion[]> {
    const preconditions = [versionOf(domain)];
    const { action } = rule.settings;
    if (action.type === 'rewrite' && domain.settings.origin === null) {
      throw DomainError.invalid(
        'action',
        "a rewrite serves from the domain's origin, and this domain has none. An admin can set it",
      );
    }
    // Before any wait: another request may refresh the book, and drop a tag that the rule was just compiled with.
    for (const name of tagsIn(rule.settings)) {
      const tag = this.book.tags.get(name);
      if (tag) preconditions.push({ stream: streamOf(rewriteTagAggregate, name), version: tag.version });
    }
    if (action.type === 'page') {
      const { state, version } = await this.streams.load(pageAggregate, action.pageId);
      if (!state) throw DomainError.invalid('action.pageId', 'there is no such page; add it with POST /v1/pages');
      preconditions.push({ stream: streamOf(pageAggregate, action.pageId), version });
    }
    return preconditions;
  }

  private checkRoom({ settings }: Draft, before: Rule | undefined, ahead: Counts = { rules: 0, wildcards: 0 }): void {
    const { counts } = this.book;
    const [rules, wildcards] = [counts.rules + ahead.rules, counts.wildcards + ahead.wildcards];
    if (!before && rules >= limits.rules)
      throw DomainError.invalid('pattern', `there can be at most ${limits.rules} rules`);
    if (hasWildcards(settings) && !(before && hasWildcards(before.settings)) && wildcards >= limits.patternRules) {
      throw DomainError.invalid('pattern', `at most ${limits.patternRules} rules can be other than an exact path`);
    }
  }
}

function versionOf({ name, version }: Domain): StreamVersion {
  return { stream: streamOf(domainAggregate, name), version };
}

function sameDefinition(a: Draft, b: Draft): boolean {
  return sameValue({ ...a.settings, disabled: true }, { ...b.settings, disabled: true });
}
