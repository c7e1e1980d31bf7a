import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Database } from '@waypost/database';
import { foldEach, pageAggregate, type VirtualPage } from '@waypost/domain';
import { EventStore, Streams } from '@waypost/event-store';
import { z } from 'zod';
import { type Page, pageOf, type Paging, readCursor } from '../base/http/paging';
import { PAGE_SCOPE, requirePage } from './page.commands';

export class GetPage extends Query<VirtualPage> {
  constructor(readonly id: string) {
    super();
  }
}

@QueryHandler(GetPage)
export class GetPageHandler implements IQueryHandler<GetPage> {
  constructor(private readonly streams: Streams) {}

  async execute({ id }: GetPage): Promise<VirtualPage> {
    const { state } = await this.streams.load(pageAggregate, id);
    return requirePage(state);
  }
}

export class ListPages extends Query<Page<VirtualPage>> {
  constructor(readonly paging: Paging) {
    super();
  }
}

@QueryHandler(ListPages)
export class ListPagesHandler implements IQueryHandler<ListPages> {
  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
  ) {}

  async execute({ paging }: ListPages): Promise<Page<VirtualPage>> {
    const claims = await this.database
      .selectFrom('claims')
      .select(['name', 'stream'])
      .where('scope', '=', PAGE_SCOPE)
      .where('name', '>', readCursor(paging, z.string().regex(/^\w+$/)) ?? '')
      .orderBy('name')
      .limit(paging.limit + 1)
      .execute();
    const { items, next } = pageOf(claims, paging, (claim) => claim.name);
    const pages = foldEach(pageAggregate, await this.store.readStreams(items.map((claim) => claim.stream)));
    return { items: items.flatMap((claim) => pages.get(claim.name) ?? []), next };
  }
}
