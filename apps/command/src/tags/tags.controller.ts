import { Body, Controller, Delete, Get, Param, Patch, Query } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { tagSchema } from '@waypost/domain';
import { z } from 'zod';
import { Caller } from '../base/auth/caller';
import { Permit } from '../base/auth/permit';
import type { Stored } from '../base/consistency/stored';
import { type Page, pageSchema, type Paging, pagingSchema } from '../base/http/paging';
import { Returns, ReturnsStored } from '../base/http/returns';
import { DeleteTag, RenameTag } from './tag.commands';
import { TagQueries, type TagView, tagViewSchema } from './tag.queries';

const renameSchema = z.strictObject({ name: tagSchema }).meta({ id: 'TagRename' });

@Controller('v1/tags')
export class TagsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: TagQueries,
  ) {}

  @Get()
  @Permit('viewer')
  @Returns('List the tags, each with its number of links outside the trash', 200, pageSchema(tagViewSchema))
  listTags(@Query({ schema: pagingSchema }) paging: Paging, @Caller() caller: Caller): Promise<Page<TagView>> {
    return this.queries.list(paging, caller);
  }

  @Patch(':tag')
  @Permit('editor')
  @ReturnsStored('Rename a tag on every link, or merge it into another', 200, tagViewSchema)
  renameTag(
    @Param('tag', { schema: tagSchema }) tag: string,
    @Body({ schema: renameSchema }) { name }: z.output<typeof renameSchema>,
    @Caller() caller: Caller,
  ): Promise<Stored<TagView>> {
    return this.commands.execute(new RenameTag({ tag, name }, caller));
  }

  @Delete(':tag')
  @Permit('editor')
  @ReturnsStored('Take a tag off every link', 204)
  deleteTag(@Param('tag', { schema: tagSchema }) tag: string, @Caller() caller: Caller): Promise<Stored> {
    return this.commands.execute(new DeleteTag({ tag }, caller));
  }
}
