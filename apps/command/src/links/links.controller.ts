import { Body, Controller, Delete, Get, Param, Patch, Post, Query, type StreamableFile } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { RouteConfig } from '@nestjs/platform-fastify';
import { type EventView, eventViewSchema } from '@waypost/domain';
import { z } from 'zod';
import { Permit } from '../base/auth/permit';
import { requestLimits } from '../base/limits';
import { Caller } from '../base/auth/caller';
import { Returns, ReturnsFile, ReturnsStored } from '../base/http/returns';
import type { Stored } from '../base/consistency/stored';
import { type Page, pageSchema, type Paging, pagingSchema } from '../base/http/paging';
import { ChangeLink } from './commands/change-link';
import { CreateLink } from './commands/create-link';
import { type Bulk, bulkResultsSchema, bulkSchema, CreateLinks } from './commands/create-links';
import {
  GetOrCreateShortlink,
  type ShortlinkRequest,
  shortlinkRequestSchema,
  shortlinkSchema,
} from './commands/get-or-create-shortlink';
import { type Revert, RevertLink, revertSchema } from './commands/revert-link';
import { PurgeLink, RestoreLink, TrashLink } from './commands/trash';
import {
  linkChangesSchema,
  type LinkFields,
  type LinkView,
  linkViewSchema,
  type NewLinkFields,
  newLinkSchema,
} from './link-schemas';
import { GetHistory } from './queries/get-history';
import { GetLink, type LinkAtQuery, linkAtQuerySchema } from './queries/get-link';
import { GetQrCode, type QrOptions, qrOptionsSchema } from './queries/get-qr-code';
import { type LinkFilter, linkFilterSchema, ListLinks } from './queries/list-links';

const purgedLinkSchema = z.object({ id: z.string() }).meta({ id: 'PurgedLink' });

@Controller('v1')
export class LinksController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Post('links')
  @Permit('author')
  @ReturnsStored('Create a link', 201, linkViewSchema)
  createLink(
    @Body({ schema: newLinkSchema }) fields: NewLinkFields,
    @Caller() caller: Caller,
  ): Promise<Stored<LinkView>> {
    return this.commands.execute(new CreateLink(fields, caller));
  }

  @Get('links')
  @Permit('viewer')
  @Returns('List and search links', 200, pageSchema(linkViewSchema))
  listLinks(
    @Query({ schema: linkFilterSchema }) filter: LinkFilter,
    @Caller() caller: Caller,
  ): Promise<Page<LinkView>> {
    return this.queries.execute(new ListLinks(filter, caller));
  }

  @Post('links/bulk')
  @Permit('author')
  @RouteConfig({ bodyLimit: requestLimits.bulkBodyBytes })
  @ReturnsStored(
    'Create many links, each accepted or refused by itself',
    200,
    bulkResultsSchema.meta({ id: 'BulkResults' }),
  )
  createLinks(
    @Body({ schema: bulkSchema.meta({ id: 'NewLinks' }) }) bulk: Bulk,
    @Caller() caller: Caller,
  ): Promise<Stored<z.output<typeof bulkResultsSchema>>> {
    return this.commands.execute(new CreateLinks(bulk, caller));
  }

  @Get('links/:id')
  @Permit('viewer')
  @Returns('Read a link, as it is or as it was', 200, linkViewSchema)
  getLink(
    @Param('id') id: string,
    @Query({ schema: linkAtQuerySchema }) { at }: LinkAtQuery,
    @Caller() caller: Caller,
  ): Promise<LinkView> {
    return this.queries.execute(new GetLink(id, at, caller));
  }

  @Patch('links/:id')
  @Permit('author')
  @ReturnsStored('Change a link', 200, linkViewSchema)
  updateLink(
    @Param('id') id: string,
    @Body({ schema: linkChangesSchema }) fields: LinkFields,
    @Caller() caller: Caller,
  ): Promise<Stored<LinkView>> {
    return this.commands.execute(new ChangeLink(id, fields, caller));
  }

  @Delete('links/:id')
  @Permit('author')
  @ReturnsStored('Move a link to the trash', 204)
  trashLink(@Param('id') id: string, @Caller() caller: Caller): Promise<Stored> {
    return this.commands.execute(new TrashLink(id, caller));
  }

  @Post('links/:id/restore')
  @Permit('author')
  @ReturnsStored('Take a link out of the trash', 200, linkViewSchema)
  restoreLink(@Param('id') id: string, @Caller() caller: Caller): Promise<Stored<LinkView>> {
    return this.commands.execute(new RestoreLink(id, caller));
  }

  @Post('links/:id/purge')
  @Permit('admin')
  @ReturnsStored('Delete a trashed link for good, and free its keys', 200, purgedLinkSchema)
  purgeLink(@Param('id') id: string, @Caller() caller: Caller): Promise<Stored<z.output<typeof purgedLinkSchema>>> {
    return this.commands.execute(new PurgeLink(id, caller));
  }

  @Get('links/:id/history')
  @Permit('viewer')
  @Returns("Read a link's events, oldest first", 200, pageSchema(eventViewSchema))
  listLinkHistory(
    @Param('id') id: string,
    @Query({ schema: pagingSchema }) paging: Paging,
    @Caller() caller: Caller,
  ): Promise<Page<EventView>> {
    return this.queries.execute(new GetHistory(id, paging, caller));
  }

  @Post('links/:id/revert')
  @Permit('author')
  @ReturnsStored("Bring back an earlier version's key and settings", 200, linkViewSchema)
  revertLink(
    @Param('id') id: string,
    @Body({ schema: revertSchema.meta({ id: 'Revert' }) }) { version }: Revert,
    @Caller() caller: Caller,
  ): Promise<Stored<LinkView>> {
    return this.commands.execute(new RevertLink(id, version, caller));
  }

  @Get('links/:id/qr')
  @Permit('viewer')
  @ReturnsFile("Draw a link's QR code", ['image/svg+xml', 'image/png'], z.string().meta({ format: 'binary' }))
  getLinkQrCode(
    @Param('id') id: string,
    @Query({ schema: qrOptionsSchema }) options: QrOptions,
    @Caller() caller: Caller,
  ): Promise<StreamableFile> {
    return this.queries.execute(new GetQrCode(id, options, caller));
  }

  @Post('shortlinks')
  @Permit('author')
  @ReturnsStored('Get the short link of a URL, creating it if there is none', 200, shortlinkSchema)
  getOrCreateShortlink(
    @Body({ schema: shortlinkRequestSchema.meta({ id: 'ShortlinkRequest' }) }) request: ShortlinkRequest,
    @Caller() caller: Caller,
  ): Promise<Stored<z.output<typeof shortlinkSchema>>> {
    return this.commands.execute(new GetOrCreateShortlink(request, caller));
  }
}
