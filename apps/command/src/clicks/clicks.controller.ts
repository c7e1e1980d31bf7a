import { Controller, Get, Query, Res } from '@nestjs/common';
import { ApiHeader } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { Caller } from '../base/auth/caller';
import { Permit } from '../base/auth/permit';
import { type Page, pageSchema } from '../base/http/paging';
import { Returns, ReturnsFile } from '../base/http/returns';
import { ClickExport, type ClickExportQuery, clickExportQuerySchema } from './click-export';
import { type ClickQuery, clickQuerySchema } from './click-filters';
import { type ClickListQuery, clickListQuerySchema, ClickQueries } from './click.queries';
import { type ListedClick, listedClickSchema } from './listed-click';
import { LiveClicks } from './live-clicks';

@Controller('v1/clicks')
export class ClicksController {
  constructor(
    private readonly queries: ClickQueries,
    private readonly files: ClickExport,
    private readonly live: LiveClicks,
  ) {}

  @Get()
  @Permit('viewer')
  @Returns('List single clicks', 200, pageSchema(listedClickSchema))
  listClicks(
    @Query({ schema: clickListQuerySchema }) query: ClickListQuery,
    @Caller() { actor }: Caller,
  ): Promise<Page<ListedClick>> {
    return this.queries.list(query, actor);
  }

  @Get('export')
  @Permit('viewer')
  @ReturnsFile(
    'Download single clicks, oldest first',
    ['text/csv', 'application/x-ndjson'],
    z.string().describe('One Click on each line. The CSV has a header line.'),
  )
  exportClicks(
    @Query({ schema: clickExportQuerySchema }) query: ClickExportQuery,
    @Caller() { actor }: Caller,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.files.send(query, actor, reply);
  }

  @Get('stream')
  @Permit('viewer')
  @ApiHeader({ name: 'Last-Event-ID', required: false, description: 'Resumes after this position.' })
  @ReturnsFile(
    'Follow clicks live, as server-sent events',
    ['text/event-stream'],
    z.string().describe("Each event's data is a Click, and its id is that click's position."),
  )
  streamClicks(
    @Query({ schema: clickQuerySchema }) query: ClickQuery,
    @Caller() { actor }: Caller,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.live.send(query, actor, reply);
  }
}
