import { Injectable } from '@nestjs/common';
import { runInSlices, yieldIfDue } from '@waypost/concurrency';
import { Database } from '@waypost/database';
import type { Rule } from '@waypost/domain';
import { EventStore } from '@waypost/event-store';
import type { CompiledRule, RuleSet } from '@waypost/routing';
import { Domains } from '../../base/hosts/domains';
import { defaultVisitor, matches, maxSamplesFollowed, sampleUrls } from '../../rules/analysis/rule-warnings';
import type { Hop, Simulator } from '../../rules/analysis/simulator';
import { SimulatorFactory } from '../../rules/analysis/simulator-factory';
import { RuleRepository } from '../../rules/rule-repository';
import type { ImportProblem } from '../import-schemas';
import type { ImportContext } from '../job/import-context';
import { ClaimCache } from '../links/claim-cache';

export type RuleDraft = Pick<Rule, 'id' | 'domain' | 'settings'> & { line: number; compiled: CompiledRule };

/** This many rules are simulated concurrently, so that they share their look-ups of links. */
const rulesAtOnce = 200;
const maxRounds = 10;
const maxUrlsInDetail = 5;

/** Finds the rules of a file that would redirect without end, by simulating sample requests as the analyzer does. */
@Injectable()
export class RuleLoops {
  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
    private readonly domains: Domains,
    private readonly repository: RuleRepository,
    private readonly simulators: SimulatorFactory,
  ) {}

  /** Returns a problem for each loop, under the id of the loop's last rule in the file. */
  async findIn(drafts: RuleDraft[], context: ImportContext): Promise<Map<string, ImportProblem>> {
    const looping = new Map<string, ImportProblem>();
    // Dropping a rule exposes the rules that it shadowed, which may loop too.
    for (let round = 0, found = -1; round < maxRounds && looping.size > found; round++) {
      found = looping.size;
      const remaining = drafts.filter(({ id, settings }) => !settings.disabled && !looping.has(id));
      const byId = new Map(remaining.map((draft) => [draft.id, draft]));
      for await (const cycle of this.cycles(remaining, context)) {
        const own = cycle.flatMap(({ outcome }) => byId.get(outcome.ruleId ?? '') ?? []);
        const last = own.sort((a, b) => (a.id < b.id ? -1 : 1)).at(-1);
        if (!last || own.some(({ id }) => looping.has(id))) continue;
        const chain = cycle.slice(0, maxUrlsInDetail).map(({ url }) => url);
        const detail = `This would redirect visitors without end: ${chain.join(' → ')} → …`;
        looping.set(last.id, { line: last.line, code: 'redirect-loop', detail });
      }
    }
    return looping;
  }

  private async *cycles(drafts: RuleDraft[], { run, domains }: ImportContext): AsyncGenerator<Hop[]> {
    const internalRedirects = drafts.filter(({ settings, compiled: { target } }) => {
      return settings.action.type === 'redirect' && target && (target.origin === '' || domains.answers(target.origin));
    });
    if (internalRedirects.length === 0) return;
    const sets = await this.setsWith(drafts);
    for (let start = 0; start < internalRedirects.length; start += rulesAtOnce) {
      run.stopping.throwIfAborted();
      const { holderOf } = new ClaimCache(this.database, this.store);
      const simulator = await this.simulators.create(run.row.principal, sets, holderOf);
      const batch = internalRedirects.slice(start, start + rulesAtOnce);
      const samples: URL[][] = [];
      for (const { domain, compiled } of batch) {
        const origin = new URL(this.domains.shortUrl(domain, '')).origin;
        await simulator.siteAt(new URL(origin));
        samples.push(sampleUrls(compiled, origin).filter((url) => matches(compiled, url)));
        await yieldIfDue();
      }
      const urls = samples.flatMap((own) => own.slice(0, maxSamplesFollowed));
      const cycles = await Promise.all(urls.map((url) => cycleFrom(url, simulator)));
      yield* cycles.filter((cycle) => cycle.length > 0);
    }
  }

  private async setsWith(drafts: RuleDraft[]): Promise<Map<string, RuleSet>> {
    const byDomain = new Map<string, Map<string, CompiledRule>>();
    for (const { id, domain, compiled } of drafts) {
      byDomain.set(domain, (byDomain.get(domain) ?? new Map<string, CompiledRule>()).set(id, compiled));
    }
    const sets = new Map<string, RuleSet>();
    for (const [domain, rules] of byDomain)
      sets.set(domain, await runInSlices(this.repository.table.withDrafts(domain, rules)));
    return sets;
  }
}

/** The requests that repeat, without those that only lead into them. Empty if the redirects come to an end. */
async function cycleFrom(url: URL, simulator: Simulator): Promise<Hop[]> {
  const visitor = defaultVisitor();
  const outcome = await simulator.visit(url, visitor);
  const { hops, loop } = await simulator.follow(url, outcome, visitor);
  if (!loop) return [];
  const all = [{ url: url.href, outcome }, ...hops];
  const first = all.findIndex((hop) => hop.url === all.at(-1)?.url);
  if (first < all.length - 1) return all.slice(first);
  // No address came twice. Either the same rules keep making the address longer, or this is only a long chain.
  const ruleIds = all.map((hop) => hop.outcome.ruleId);
  return all.filter((_, index) => ruleIds.indexOf(ruleIds[index]) !== ruleIds.lastIndexOf(ruleIds[index]));
}
