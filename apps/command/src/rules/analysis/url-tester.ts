import { Inject, Injectable } from '@nestjs/common';
import { runInSlices } from '@waypost/concurrency';
import { DEFAULT_DOMAIN, DomainError, parseDestination, requireDomain, type Rule, stateAt } from '@waypost/domain';
import {
  type CompiledRule,
  decodeLoosely,
  type Outcome,
  parseTarget,
  type RuleSet,
  type Site,
  type Step,
} from '@waypost/routing';
import { SETTINGS, type Settings } from '@waypost/settings';
import type { Caller } from '../../base/auth/caller';
import { Domains } from '../../base/hosts/domains';
import { LinkViews } from '../../links/link-views';
import { RuleChecker } from '../rule-checker';
import { RuleRepository } from '../rule-repository';
import { settingsOf } from '../rule-schemas';
import { outcomeView } from './outcome-view';
import { SimulatorFactory } from './simulator-factory';
import type { Analysis, Test } from './test-schemas';
import { TestVisitors } from './test-visitors';

/** A domain's drafts by id. A disabled draft is undefined, and hides the stored rule of that id. */
type DraftRules = Map<string, CompiledRule | undefined>;

@Injectable()
export class UrlTester {
  constructor(
    private readonly simulators: SimulatorFactory,
    private readonly rules: RuleRepository,
    private readonly checker: RuleChecker,
    private readonly domains: Domains,
    private readonly links: LinkViews,
    private readonly visitors: TestVisitors,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async analyze(test: Test, caller: Caller): Promise<Analysis> {
    const url = this.urlOf(test.url);
    const drafted = new Map<string, RuleSet>();
    const simulator = await this.simulators.create(caller.actor, drafted);
    const { name } = (await simulator.siteAt(url)).domain;
    requireDomain(caller.actor, name);
    for (const [domain, rules] of this.draftsOf(test, name, caller)) {
      drafted.set(domain, await runInSlices(this.rules.table.withDrafts(domain, rules)));
    }

    const { visitor, preview } = this.visitors.of(test);
    const detail = `The domain is ${this.domains.hostOf(name)}${name === DEFAULT_DOMAIN ? ', the default' : ''}.`;
    const steps: Step[] = [{ stage: 'domain', detail }];
    const resolved = await simulator.visit(url, visitor, (step) => steps.push(step));
    const outcome = await this.applyClickLimit(resolved, preview, visitor.now, steps);
    const { hops, loop } = await simulator.follow(url, outcome, visitor);
    return {
      outcome: outcomeView(outcome),
      steps,
      matches: matchesOf(await simulator.siteAt(url), url, outcome),
      chain: hops.map((hop) => ({ url: hop.url, ...outcomeView(hop.outcome) })),
      loop,
    };
  }

  private urlOf(input: string): URL {
    const url = parseDestination(input.startsWith('/') ? this.settings.WAYPOST_BASE_URL + input : input, 'url');
    if (url.startsWith('http')) return new URL(url);
    throw new DomainError('invalid-url', 'url: must be an http or https URL', { field: 'url' });
  }

  /** Judges a click limit by the statistics, because the counter in Redis belongs to the redirect app. */
  private async applyClickLimit(outcome: Outcome, preview: boolean, now: number, steps: Step[]): Promise<Outcome> {
    if (outcome.kind !== 'guarded') return outcome;
    const { id, maxClicks, passwordHash } = outcome.route;
    if (maxClicks === undefined) return outcome;
    const { clicks } = await this.links.counts(id);
    steps.push({
      stage: 'link',
      linkId: id,
      detail: `It has used ${clicks} of ${maxClicks} clicks. Bots and previews get a page with a button.`,
    });
    if (stateAt(outcome.route, clicks, now) === 'used-up') return outcome.usedUp;
    return passwordHash === undefined && !preview ? outcome.granted : outcome;
  }

  private draftsOf({ drafts }: Test, testedDomain: string, { actor }: Caller): Map<string, DraftRules> {
    const byDomain = new Map<string, DraftRules>();
    for (const [index, { id: storedId, ...fields }] of drafts.entries()) {
      const domain = fields.domain ? this.domains.nameOf(fields.domain) : testedDomain;
      requireDomain(actor, domain);
      const isReplaced = (rule: Rule): boolean => rule.id === storedId && rule.domain === domain;
      const stored = storedId === undefined ? undefined : this.rules.all.find(isReplaced);
      // "~" sorts after every stored rank.
      const [id, rank] = [storedId ?? `draft-${index}`, stored?.rank ?? `~${String(index).padStart(4, '0')}`];
      const settings = settingsOf(fields);
      const compiled = prefixErrorField(`drafts.${index}`, () => this.checker.compile({ id, domain, rank, settings }));
      const rules = byDomain.get(domain) ?? new Map<string, CompiledRule | undefined>();
      byDomain.set(domain, rules.set(id, settings.disabled ? undefined : compiled));
    }
    return byDomain;
  }
}

function matchesOf({ rules }: Site, url: URL, outcome: Outcome): Analysis['matches'] {
  const target = parseTarget(url.pathname + url.search);
  const winner = outcome.ruleId ?? (outcome.kind === 'origin' ? outcome.otherwise?.ruleId : undefined);
  const matches = [...(rules?.top?.matches(target) ?? []), ...(rules?.bottom?.matches(target) ?? [])];
  return matches.map(({ rule, captures }) => ({
    ruleId: rule.id,
    pattern: rule.settings.pattern,
    position: rule.settings.position,
    captures: Object.fromEntries([...captures].map(([name, value]) => [name, decodeLoosely(value)])),
    winner: rule.id === winner,
  }));
}

function prefixErrorField<T>(field: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof DomainError)) throw error;
    const details = { ...error.details, field: `${field}.${error.details.field ?? ''}` };
    throw new DomainError(error.code, `${field}.${error.message}`, details);
  }
}
