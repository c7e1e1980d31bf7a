import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type EventView, fold, ruleAggregate, streamOf } from '@waypost/domain';
import { EventStore, Streams } from '@waypost/event-store';
import type { Caller } from '../base/auth/caller';
import { historyPage } from '../base/http/history-page';
import type { Page, Paging } from '../base/http/paging';
import type { RuleView } from './rule-schemas';
import { RuleViews } from './rule-views';
import { requireRule } from './rule-writer';

export class GetRule extends Query<RuleView> {
  constructor(
    readonly id: string,
    readonly caller: Caller,
  ) {
    super();
  }
}

@QueryHandler(GetRule)
export class GetRuleHandler implements IQueryHandler<GetRule> {
  constructor(
    private readonly streams: Streams,
    private readonly views: RuleViews,
  ) {}

  async execute({ id, caller }: GetRule): Promise<RuleView> {
    return this.views.one(requireRule(caller.actor, (await this.streams.load(ruleAggregate, id)).state));
  }
}

export class GetRuleHistory extends Query<Page<EventView>> {
  constructor(
    readonly id: string,
    readonly paging: Paging,
    readonly caller: Caller,
  ) {
    super();
  }
}

@QueryHandler(GetRuleHistory)
export class GetRuleHistoryHandler implements IQueryHandler<GetRuleHistory> {
  constructor(private readonly store: EventStore) {}

  async execute({ id, paging, caller }: GetRuleHistory): Promise<Page<EventView>> {
    const events = await this.store.readStreams([streamOf(ruleAggregate, id)]);
    requireRule(caller.actor, fold(ruleAggregate, events), { includeDeleted: true });
    return historyPage(events, paging);
  }
}
