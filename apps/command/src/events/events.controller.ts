import { Controller, Get, Query } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { type EventView, eventViewSchema } from '@waypost/domain';
import { Permit } from '../base/auth/permit';
import { Caller } from '../base/auth/caller';
import { Returns } from '../base/http/returns';
import { type Page, pageSchema } from '../base/http/paging';
import { type EventFilter, eventFilterSchema, ListEvents } from './list-events';

@Controller('v1/events')
export class EventsController {
  constructor(private readonly queries: QueryBus) {}

  @Get()
  @Permit('viewer')
  @Returns('Read the audit feed: who changed what, and when', 200, pageSchema(eventViewSchema))
  listEvents(
    @Query({ schema: eventFilterSchema }) filter: EventFilter,
    @Caller() caller: Caller,
  ): Promise<Page<EventView>> {
    return this.queries.execute(new ListEvents(filter, caller));
  }
}
