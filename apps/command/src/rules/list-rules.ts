import { setImmediate as nextTurn } from 'node:timers/promises';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { foldKey, limits, type Rule, text } from '@waypost/domain';
import pMap from 'p-map';
import { z } from 'zod';
import { canAccessDomain, requireDomain } from '../base/auth/principal';
import { Domains } from '../base/hosts/domains';
import type { Caller } from '../base/auth/caller';
import { type Page, pageOf, pagingSchema, readCursor } from '../base/http/paging';
import { warningSchema, warningsOf } from './analysis/rule-warnings';
import { Simulators } from './analysis/simulators';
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
    private readonly book: RuleRepository,
    private readonly simulators: Simulators,
    private readonly domains: Domains,
    private readonly views: RuleViews,
  ) {}

  async execute({ filter, caller: { actor } }: ListRules): Promise<Page<ListedRule>> {
    const domain = filter.domain === undefined ? undefined : this.domains.nameOf(filter.domain);
    if (domain !== undefined) requireDomain(actor, domain);
    const after = readCursor(filter, z.string());
    const simulator = await this.simulators.open(actor);

    const wanted = (rule: Rule): boolean =>
      (domain === undefined ? canAccessDomain(actor, rule.domain) : rule.domain === domain) &&
      (after === undefined || placeOf(rule) > after) &&
      (!filter.q || mentions(rule, filter.q));
    const { items, next } = pageOf(this.book.all.filter(wanted), filter, placeOf);
    const viewOf = await this.views.viewer(items);
    const listed = async (rule: Rule): Promise<ListedRule> => {
      await nextTurn();
      const { origin } = new URL(this.domains.shortUrl(rule.domain, ''));
      return { ...viewOf(rule), warnings: await warningsOf(rule, origin, this.book.table, simulator) };
    };
    return { items: await pMap(items, listed, { concurrency: 4 }), next };
  }
}

/** Sorts as the rule book does: a space comes before every character of a host or a rank. */
function placeOf({ domain, settings, rank, id }: Rule): string {
  return `${domain} ${settings.position === 'top' ? 0 : 1} ${rank} ${id}`;
}

function mentions({ settings: { pattern, action, notes } }: Rule, words: string): boolean {
  return foldKey([pattern, 'to' in action ? action.to : '', notes].join('\n')).includes(foldKey(words));
}
