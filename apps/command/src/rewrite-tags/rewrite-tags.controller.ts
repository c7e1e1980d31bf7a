import { Body, Controller, Delete, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import type { z } from 'zod';
import { Permit } from '../base/auth/permit';
import { Caller } from '../base/auth/caller';
import { Returns, ReturnsStored } from '../base/http/returns';
import type { Stored } from '../base/consistency/stored';
import { type Page, pageSchema, type Paging, pagingSchema } from '../base/http/paging';
import { ListRewriteTags } from './list-tags';
import { newTagSchema, tagChangesSchema, type TagView, tagViewSchema } from './rewrite-tag-schemas';
import { DeleteRewriteTag, SaveRewriteTag } from './rewrite-tag.commands';

@Controller('v1/rewrite-tags')
export class RewriteTagsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Post()
  @Permit('editor')
  @ReturnsStored('Add a tag for structures to use', 201, tagViewSchema)
  createRewriteTag(
    @Body({ schema: newTagSchema.meta({ id: 'NewRewriteTag' }) }) { name, pattern }: z.output<typeof newTagSchema>,
    @Caller() caller: Caller,
  ): Promise<Stored<TagView>> {
    return this.commands.execute(new SaveRewriteTag('create', name, pattern, caller));
  }

  @Get()
  @Permit('viewer')
  @Returns("List the rewrite tags, WordPress's included", 200, pageSchema(tagViewSchema))
  listRewriteTags(@Query({ schema: pagingSchema }) paging: Paging): Promise<Page<TagView>> {
    return this.queries.execute(new ListRewriteTags(paging));
  }

  @Patch(':name')
  @Permit('editor')
  @ReturnsStored("Change a tag's pattern, in every rule that uses it", 200, tagViewSchema)
  updateRewriteTag(
    @Param('name') name: string,
    @Body({ schema: tagChangesSchema.meta({ id: 'RewriteTagChanges' }) }) data: z.output<typeof tagChangesSchema>,
    @Caller() caller: Caller,
  ): Promise<Stored<TagView>> {
    return this.commands.execute(new SaveRewriteTag('change', name, data.pattern, caller));
  }

  @Delete(':name')
  @Permit('editor')
  @ReturnsStored('Delete a tag that no rule uses', 204)
  deleteRewriteTag(@Param('name') name: string, @Caller() caller: Caller): Promise<Stored> {
    return this.commands.execute(new DeleteRewriteTag(name, caller));
  }
}
