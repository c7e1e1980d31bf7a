import { Injectable } from '@nestjs/common';
import { yieldIfDue } from '@waypost/concurrency';
import { type EventView, fold, foldKey, limits, type Rule, ruleAggregate, streamOf, text } from '@waypost/domain';
import { EventStore, Streams } from '@waypost/event-store';
import pLimit from 'p-limit';
import { z } from 'zod';
import type { Caller } from '../base/auth/caller';
import { domainsInScope } from '../base/auth/domain-scope';
import { Domains } from '../base/hosts/domains';
import { historyPage } from '../base/http/history-page';
import { type Page, pageOf, type Paging, pagingSchema, readCursor } from '../base/http/paging';
import { warningSchema, warningsOf } from './analysis/rule-warnings';
import { SimulatorFactory } from './analysis/simulator-factory';
import { RuleRepository } from './rule-repository';
import { type RuleView, ruleViewSchema } from './rule-schemas';
import { RuleViews } from './rule-views';
import { requireRule } from './rule-writer';

export const ruleFilterSchema = pagingSchema.extend({
  domain: z.string().optional(),
  q: text(limits.search).optional().describe('Text in the pattern, the target or the notes.'),
});
export const listedRuleSchema = ruleViewSchema.extend({ warnings: z.array(warningSchema) }).meta({ id: 'ListedRule' });

export type RuleFilter = z.output<typeof ruleFilterSchema>;
export type ListedRule = z.output<typeof listedRuleSchema>;

@Injectable()
export class RuleQueries {
  constructor(
    private readonly store: EventStore,
    private readonly streams: Streams,
    private readonly rules: RuleRepository,
    private readonly simulators: SimulatorFactory,
    private readonly domains: Domains,
    private readonly views: RuleViews,
  ) {}

  async get(id: string, caller: Caller): Promise<RuleView> {
    return this.views.one(requireRule(caller.actor, (await this.streams.load(ruleAggregate, id)).state));
  }

  async history(id: string, paging: Paging, caller: Caller): Promise<Page<EventView>> {
    const events = await this.store.readStreams([streamOf(ruleAggregate, id)]);
    requireRule(caller.actor, fold(ruleAggregate, events), { includeDeleted: true });
    return historyPage(events, paging);
  }

  async list(filter: RuleFilter, { actor }: Caller): Promise<Page<ListedRule>> {
    const scope = domainsInScope(this.domains, actor, filter.domain);
    const after = readCursor(filter, z.string());
    const simulator = await this.simulators.create(actor);

    const matchesFilter = (rule: Rule): boolean =>
      (!scope || scope.includes(rule.domain)) &&
      (after === undefined || sortKeyOf(rule) > after) &&
      (!filter.q || mentions(rule, filter.q));
    const { items, next } = pageOf(this.rules.all.filter(matchesFilter), filter, sortKeyOf);
    const viewOf = await this.views.mapperFor(items);
    const withWarnings = async (rule: Rule): Promise<ListedRule> => {
      await yieldIfDue();
      const { origin } = new URL(this.domains.shortUrl(rule.domain, ''));
      return { ...viewOf(rule), warnings: await warningsOf(rule, origin, this.rules.table, simulator) };
    };
    return { items: await pLimit(4).map(items, withWarnings), next };
  }
}

/** Sorts like `RuleRepository.all`, because a space sorts before every character of a host or a rank. */
function sortKeyOf({ domain, settings, rank, id }: Rule): string {
  return `${domain} ${settings.position === 'top' ? 0 : 1} ${rank} ${id}`;
}

function mentions({ settings: { pattern, action, notes } }: Rule, search: string): boolean {
  return foldKey([pattern, 'to' in action ? action.to : '', notes].join('\n')).includes(foldKey(search));
}
