import { Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';
import { foldEach, pageAggregate, type VirtualPage } from '@waypost/domain';
import { EventStore, Streams } from '@waypost/event-store';
import { z } from 'zod';
import { type Page, pageOf, type Paging, readCursor } from '../base/http/paging';
import { PAGE_SCOPE, requirePage } from './page.commands';

@Injectable()
export class PageQueries {
  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
    private readonly streams: Streams,
  ) {}

  async get(id: string): Promise<VirtualPage> {
    return requirePage((await this.streams.load(pageAggregate, id)).state);
  }

  async list(paging: Paging): Promise<Page<VirtualPage>> {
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
