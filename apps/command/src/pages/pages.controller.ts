import { Body, Controller, Delete, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { type PageContent, pageContentSchema } from '@waypost/domain';
import { z } from 'zod';
import { Caller } from '../base/auth/caller';
import { Permit } from '../base/auth/permit';
import type { Stored } from '../base/consistency/stored';
import { type Page, pageSchema, type Paging, pagingSchema } from '../base/http/paging';
import { Returns, ReturnsStored } from '../base/http/returns';
import { ChangePage, CreatePage, DeletePage } from './page.commands';
import { PageQueries } from './page.queries';

const newPageSchema = pageContentSchema.meta({ id: 'NewPage' });
const changesSchema = pageContentSchema.partial().meta({ id: 'PageChanges' });
const viewSchema = z
  .object({
    id: z.string(),
    ...pageContentSchema.shape,
    version: z.int(),
    createdAt: z.iso.datetime(),
    updatedAt: z.iso.datetime(),
  })
  .meta({ id: 'Page' });
type PageView = z.output<typeof viewSchema>;

@Controller('v1/pages')
export class PagesController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: PageQueries,
  ) {}

  @Post()
  @Permit('editor')
  @ReturnsStored('Add a page for rules to serve', 201, viewSchema)
  createPage(
    @Body({ schema: newPageSchema }) content: PageContent,
    @Caller() caller: Caller,
  ): Promise<Stored<PageView>> {
    return this.commands.execute(new CreatePage(content, caller));
  }

  @Get()
  @Permit('viewer')
  @Returns('List the pages, oldest first', 200, pageSchema(viewSchema))
  listPages(@Query({ schema: pagingSchema }) paging: Paging): Promise<Page<PageView>> {
    return this.queries.list(paging);
  }

  @Get(':id')
  @Permit('viewer')
  @Returns('Read a page', 200, viewSchema)
  getPage(@Param('id') id: string): Promise<PageView> {
    return this.queries.get(id);
  }

  @Patch(':id')
  @Permit('editor')
  @ReturnsStored('Change a page', 200, viewSchema)
  updatePage(
    @Param('id') id: string,
    @Body({ schema: changesSchema }) content: Partial<PageContent>,
    @Caller() caller: Caller,
  ): Promise<Stored<PageView>> {
    return this.commands.execute(new ChangePage({ id, content }, caller));
  }

  @Delete(':id')
  @Permit('editor')
  @ReturnsStored('Delete a page that no rule serves', 204)
  deletePage(@Param('id') id: string, @Caller() caller: Caller): Promise<Stored> {
    return this.commands.execute(new DeletePage({ id }, caller));
  }
}
