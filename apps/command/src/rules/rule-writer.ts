import { Injectable } from '@nestjs/common';
import {
  applyEvents,
  DomainError,
  type Principal,
  requireDomain,
  type Rule,
  ruleAggregate,
  type RuleEvent,
  streamOf,
} from '@waypost/domain';
import { type Executed, Streams } from '@waypost/event-store';
import type { Caller } from '../base/auth/caller';
import { claimsOf } from '../base/claims/rule-claims';
import { Stored } from '../base/consistency/stored';
import { RuleChecker } from './rule-checker';
import { RuleRepository } from './rule-repository';
import type { RuleView } from './rule-schemas';
import { RuleViews } from './rule-views';

type Decide = (rule: Rule | undefined) => RuleEvent[] | Promise<RuleEvent[]>;

export function requireRule(principal: Principal, rule: Rule | undefined, { includeDeleted = false } = {}): Rule {
  if (!rule || (rule.deleted && !includeDeleted)) throw DomainError.notFound('rule');
  requireDomain(principal, rule.domain);
  return rule;
}

/** Runs every command on a rule, so that no rule is stored without its checks and claims. */
@Injectable()
export class RuleWriter {
  constructor(
    private readonly streams: Streams,
    private readonly rules: RuleRepository,
    private readonly checker: RuleChecker,
    private readonly views: RuleViews,
  ) {}

  /** Runs the command, and returns the rule as the API shows it. */
  async write(id: string, caller: Caller, decide: Decide): Promise<Stored<RuleView>> {
    const { state, position } = await this.execute(id, caller, decide);
    if (!state) throw DomainError.notFound('rule');
    return new Stored(await this.views.one(state), position);
  }

  execute(id: string, caller: Caller, decide: Decide): Promise<Executed<Rule>> {
    return this.streams.execute(ruleAggregate, id, caller, async (before) => {
      await this.rules.refresh();
      const events = await decide(before);
      const after = applyEvents(ruleAggregate, id, before, events);
      if (!after || events.every(({ type }) => type === 'RuleMoved')) return { events };
      const releases = claimsOf(before).map((claim) => ({ stream: streamOf(ruleAggregate, id), ...claim }));
      const unchanged = after.deleted ? [] : await this.checker.check(after, before);
      return { events, releases, claims: claimsOf(after), unchanged };
    });
  }
}
