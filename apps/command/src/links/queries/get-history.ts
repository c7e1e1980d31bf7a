import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type EventView, fold, linkAggregate, requireReadable, streamOf } from '@waypost/domain';
import { EventStore } from '@waypost/event-store';
import { historyPage } from '../../base/http/history-page';
import type { Caller } from '../../base/auth/caller';
import type { Page, Paging } from '../../base/http/paging';

export class GetHistory extends Query<Page<EventView>> {
  constructor(
    readonly id: string,
    readonly paging: Paging,
    readonly caller: Caller,
  ) {
    super();
  }
}

@QueryHandler(GetHistory)
export class GetHistoryHandler implements IQueryHandler<GetHistory> {
  constructor(private readonly store: EventStore) {}

  async execute({ id, paging, caller }: GetHistory): Promise<Page<EventView>> {
    const events = await this.store.readStreams([streamOf(linkAggregate, id)]);
    // Access is checked against the link as it was created, so the history of a purged link can still be read.
    requireReadable(caller.actor, fold(linkAggregate, events.slice(0, 1)));
    return historyPage(events, paging);
  }
}
