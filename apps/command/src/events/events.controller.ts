import { Controller, Get, Query } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { eventViewSchema } from '@waypost/domain';
import { Permit } from '../base/auth/permit';
import { Caller } from '../base/auth/caller';
import { Answers } from '../base/http/openapi';
import { pageSchema } from '../base/http/paging';
import { type EventFilter, eventFilterSchema, ListEvents } from './list-events';

@Controller('v1/events')
export class EventsController {
  constructor(private readonly queries: QueryBus) {}

  @Get()
  @Permit('viewer')
  @Answers('Read the audit feed: who changed what, and when', 200, pageSchema(eventViewSchema))
  listEvents(@Query({ schema: eventFilterSchema }) filter: EventFilter, @Caller() caller: Caller): Promise<unknown> {
    return this.queries.execute(new ListEvents(filter, caller));
  }
}
