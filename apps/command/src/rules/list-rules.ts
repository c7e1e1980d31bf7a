import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { yieldIfDue } from '@waypost/concurrency';
import { canAccessDomain, foldKey, limits, requireDomain, type Rule, text } from '@waypost/domain';
import pLimit from 'p-limit';
import { z } from 'zod';
import type { Caller } from '../base/auth/caller';
import { Domains } from '../base/hosts/domains';
import { type Page, pageOf, pagingSchema, readCursor } from '../base/http/paging';
import { warningSchema, warningsOf } from './analysis/rule-warnings';
import { SimulatorFactory } from './analysis/simulator-factory';
import { RuleRepository } from './rule-repository';
import { ruleViewSchema } from './rule-schemas';
import { RuleViews } from './rule-views';

export const ruleFilterSchema = pagingSchema.extend({
  domain: z.string().optional(),
  q: text(limits.search).optional().describe('Text in the pattern, the target or the notes.'),
});
export const listedRuleSchema = ruleViewSchema.extend({ warnings: z.array(warningSchema) }).meta({ id: 'ListedRule' });

export type RuleFilter = z.output<typeof ruleFilterSchema>;
type ListedRule = z.output<typeof listedRuleSchema>;

export class ListRules extends Query<Page<ListedRule>> {
  constructor(
    readonly filter: RuleFilter,
    readonly caller: Caller,
  ) {
    super();
  }
}

@QueryHandler(ListRules)
export class ListRulesHandler implements IQueryHandler<ListRules> {
  constructor(
    private readonly rules: RuleRepository,
    private readonly simulators: SimulatorFactory,
    private readonly domains: Domains,
    private readonly views: RuleViews,
  ) {}

  async execute({ filter, caller: { actor } }: ListRules): Promise<Page<ListedRule>> {
    const domain = filter.domain === undefined ? undefined : this.domains.nameOf(filter.domain);
    if (domain !== undefined) requireDomain(actor, domain);
    const after = readCursor(filter, z.string());
    const simulator = await this.simulators.create(actor);

    const matchesFilter = (rule: Rule): boolean =>
      (domain === undefined ? canAccessDomain(actor, rule.domain) : rule.domain === domain) &&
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
