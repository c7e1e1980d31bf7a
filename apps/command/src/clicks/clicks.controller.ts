import { Controller, Get, Query, Res } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiHeader, ApiProduces } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { Permit } from '../base/auth/permit';
import { Caller } from '../base/auth/caller';
import { Answers } from '../base/http/openapi';
import { pageSchema } from '../base/http/paging';
import { ClickExport, type ExportChoice, exportSchema } from './click-export';
import { type ClickChoice, clickChoiceSchema } from './click-filters';
import { type ClickList, clickListSchema, ListClicks } from './list-clicks';
import { listedClickSchema } from './listed-click';
import { LiveClicks } from './live-clicks';

@Controller('v1/clicks')
export class ClicksController {
  constructor(
    private readonly queries: QueryBus,
    private readonly files: ClickExport,
    private readonly live: LiveClicks,
  ) {}

  @Get()
  @Permit('viewer')
  @Answers('List single clicks', 200, pageSchema(listedClickSchema))
  listClicks(@Query({ schema: clickListSchema }) list: ClickList, @Caller() caller: Caller): Promise<unknown> {
    return this.queries.execute(new ListClicks(list, caller));
  }

  @Get('export')
  @Permit('viewer')
  @ApiProduces('text/csv', 'application/x-ndjson')
  @Answers('Download single clicks, oldest first', 200, z.string())
  exportClicks(
    @Query({ schema: exportSchema }) choice: ExportChoice,
    @Caller() { actor }: Caller,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.files.send(choice, actor, reply);
  }

  @Get('stream')
  @Permit('viewer')
  @ApiProduces('text/event-stream')
  @ApiHeader({ name: 'Last-Event-ID', required: false, description: 'Resumes after this position.' })
  @Answers('Follow clicks live, as server-sent events', 200, z.string())
  streamClicks(
    @Query({ schema: clickChoiceSchema }) choice: ClickChoice,
    @Caller() { actor }: Caller,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.live.send(choice, actor, reply);
  }
}
