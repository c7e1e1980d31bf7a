import { Injectable } from '@nestjs/common';
import { applyEvents, DomainError, type Rule, ruleAggregate, type RuleEvent, streamOf } from '@waypost/domain';
import { Streams } from '@waypost/event-store';
import { type Principal, requireDomain } from '../base/auth/principal';
import { Stored } from '../base/consistency/stored';
import type { Caller } from '../base/auth/caller';
import { RuleRepository } from './rule-repository';
import { RuleChecker } from './rule-checker';
import { claimsOf } from '../base/claims/rule-claims';
import type { RuleView } from './rule-schemas';
import { RuleViews } from './rule-views';

export function requireRule(principal: Principal, rule: Rule | undefined, { evenDeleted = false } = {}): Rule {
  if (!rule || (rule.deleted && !evenDeleted)) throw DomainError.notFound('rule');
  requireDomain(principal, rule.domain);
  return rule;
}

/** What every command on a rule has in common: no rule is stored that could not work. */
@Injectable()
export class RuleWriter {
  constructor(
    private readonly streams: Streams,
    private readonly book: RuleRepository,
    private readonly checker: RuleChecker,
    private readonly views: RuleViews,
  ) {}

  async write(
    id: string,
    caller: Caller,
    decide: (rule: Rule | undefined) => RuleEvent[] | Promise<RuleEvent[]>,
  ): Promise<Stored<RuleView | undefined>> {
    const { state, position } = await this.streams.execute(ruleAggregate, id, caller, async (before) => {
      await this.book.refresh();
      const events = await decide(before);
      const after = applyEvents(ruleAggregate, id, before, events);
      if (!after || events.every(({ type }) => type === 'RuleMoved')) return { events };
      const releases = claimsOf(before).map((claim) => ({ ...claim, stream: streamOf(ruleAggregate, id) }));
      return {
        events,
        releases,
        claims: claimsOf(after),
        unchanged: after.deleted ? [] : await this.checker.check(after, before),
      };
    });
    return new Stored(state && !state.deleted ? await this.views.one(state) : undefined, position);
  }
}
