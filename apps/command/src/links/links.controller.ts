import { Body, Controller, Delete, Get, Param, Patch, Post, Query, type StreamableFile } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { RouteConfig } from '@nestjs/platform-fastify';
import { type EventView, eventViewSchema } from '@waypost/domain';
import { z } from 'zod';
import { Caller } from '../base/auth/caller';
import { Permit } from '../base/auth/permit';
import type { Stored } from '../base/consistency/stored';
import { type Page, pageSchema, type Paging, pagingSchema } from '../base/http/paging';
import { Returns, ReturnsFile, ReturnsStored } from '../base/http/returns';
import { requestLimits } from '../base/limits';
import { ChangeLink, PurgeLink, RestoreLink, RevertLink, TrashLink } from './commands/change-link';
import { CreateLink } from './commands/create-link';
import { type Bulk, type BulkResults, bulkResultsSchema, bulkSchema, CreateLinks } from './commands/create-links';
import {
  GetOrCreateShortlink,
  type Shortlink,
  type ShortlinkRequest,
  shortlinkRequestSchema,
  shortlinkSchema,
} from './commands/get-or-create-shortlink';
import {
  linkAtSchema,
  linkChangesSchema,
  type LinkFields,
  type LinkView,
  linkViewSchema,
  type NewLinkFields,
  newLinkSchema,
  type Revert,
  revertSchema,
} from './link-schemas';
import { LinkQueries } from './link.queries';
import { type QrOptions, qrOptionsSchema } from './qr-code';
import { type LinkFilter, linkFilterSchema, LinkList } from './queries/link-list';

const purgedLinkSchema = z.object({ id: z.string() }).meta({ id: 'PurgedLink' });

@Controller('v1')
export class LinksController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: LinkQueries,
    private readonly list: LinkList,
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
    return this.list.page(filter, caller);
  }

  @Post('links/bulk')
  @Permit('author')
  @RouteConfig({ bodyLimit: requestLimits.bulkBodyBytes })
  @ReturnsStored('Create many links, each accepted or refused by itself', 200, bulkResultsSchema)
  createLinks(
    @Body({ schema: bulkSchema.meta({ id: 'NewLinks' }) }) bulk: Bulk,
    @Caller() caller: Caller,
  ): Promise<Stored<BulkResults>> {
    return this.commands.execute(new CreateLinks(bulk, caller));
  }

  @Get('links/:id')
  @Permit('viewer')
  @Returns('Read a link, as it is or as it was', 200, linkViewSchema)
  getLink(
    @Param('id') id: string,
    @Query({ schema: linkAtSchema }) { at }: z.output<typeof linkAtSchema>,
    @Caller() caller: Caller,
  ): Promise<LinkView> {
    return this.queries.get(id, at, caller);
  }

  @Patch('links/:id')
  @Permit('author')
  @ReturnsStored('Change a link', 200, linkViewSchema)
  updateLink(
    @Param('id') id: string,
    @Body({ schema: linkChangesSchema }) fields: LinkFields,
    @Caller() caller: Caller,
  ): Promise<Stored<LinkView>> {
    return this.commands.execute(new ChangeLink({ id, fields }, caller));
  }

  @Delete('links/:id')
  @Permit('author')
  @ReturnsStored('Move a link to the trash', 204)
  trashLink(@Param('id') id: string, @Caller() caller: Caller): Promise<Stored> {
    return this.commands.execute(new TrashLink({ id }, caller));
  }

  @Post('links/:id/restore')
  @Permit('author')
  @ReturnsStored('Take a link out of the trash', 200, linkViewSchema)
  restoreLink(@Param('id') id: string, @Caller() caller: Caller): Promise<Stored<LinkView>> {
    return this.commands.execute(new RestoreLink({ id }, caller));
  }

  @Post('links/:id/purge')
  @Permit('admin')
  @ReturnsStored('Delete a trashed link for good, and free its keys', 200, purgedLinkSchema)
  purgeLink(@Param('id') id: string, @Caller() caller: Caller): Promise<Stored<z.output<typeof purgedLinkSchema>>> {
    return this.commands.execute(new PurgeLink({ id }, caller));
  }

  @Get('links/:id/history')
  @Permit('viewer')
  @Returns("Read a link's events, oldest first", 200, pageSchema(eventViewSchema))
  listLinkHistory(
    @Param('id') id: string,
    @Query({ schema: pagingSchema }) paging: Paging,
    @Caller() caller: Caller,
  ): Promise<Page<EventView>> {
    return this.queries.history(id, paging, caller);
  }

  @Post('links/:id/revert')
  @Permit('author')
  @ReturnsStored("Bring back an earlier version's key and settings", 200, linkViewSchema)
  revertLink(
    @Param('id') id: string,
    @Body({ schema: revertSchema }) { version }: Revert,
    @Caller() caller: Caller,
  ): Promise<Stored<LinkView>> {
    return this.commands.execute(new RevertLink({ id, version }, caller));
  }

  @Get('links/:id/qr')
  @Permit('viewer')
  @ReturnsFile("Draw a link's QR code", ['image/svg+xml', 'image/png'], z.string().meta({ format: 'binary' }))
  getLinkQrCode(
    @Param('id') id: string,
    @Query({ schema: qrOptionsSchema }) options: QrOptions,
    @Caller() caller: Caller,
  ): Promise<StreamableFile> {
    return this.queries.qrCode(id, options, caller);
  }

  @Post('shortlinks')
  @Permit('author')
  @ReturnsStored('Get the short link of a URL, creating it if there is none', 200, shortlinkSchema)
  getOrCreateShortlink(
    @Body({ schema: shortlinkRequestSchema.meta({ id: 'ShortlinkRequest' }) }) request: ShortlinkRequest,
    @Caller() caller: Caller,
  ): Promise<Stored<Shortlink>> {
    return this.commands.execute(new GetOrCreateShortlink(request, caller));
  }
}
