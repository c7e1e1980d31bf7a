import { Controller, Get, Query } from '@nestjs/common';
import { type EventView, eventViewSchema } from '@waypost/domain';
import { Caller } from '../base/auth/caller';
import { Permit } from '../base/auth/permit';
import { type Page, pageSchema } from '../base/http/paging';
import { Returns } from '../base/http/returns';
import { type EventFilter, eventFilterSchema, EventQueries } from './event.queries';

@Controller('v1/events')
export class EventsController {
  constructor(private readonly queries: EventQueries) {}

  @Get()
  @Permit('viewer')
  @Returns('Read the audit feed: who changed what, and when', 200, pageSchema(eventViewSchema))
  listEvents(
    @Query({ schema: eventFilterSchema }) filter: EventFilter,
    @Caller() { actor }: Caller,
  ): Promise<Page<EventView>> {
    return this.queries.list(filter, actor);
  }
}
