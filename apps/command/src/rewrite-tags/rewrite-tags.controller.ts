import { Body, Controller, Delete, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import type { z } from 'zod';
import { Caller } from '../base/auth/caller';
import { Permit } from '../base/auth/permit';
import type { Stored } from '../base/consistency/stored';
import { type Page, pageSchema, type Paging, pagingSchema } from '../base/http/paging';
import { Returns, ReturnsStored } from '../base/http/returns';
import { newTagSchema, tagChangesSchema, type TagView, tagViewSchema } from './rewrite-tag-schemas';
import { DeleteRewriteTag, SaveRewriteTag } from './rewrite-tag.commands';
import { RewriteTagQueries } from './rewrite-tag.queries';

@Controller('v1/rewrite-tags')
export class RewriteTagsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: RewriteTagQueries,
  ) {}

  @Post()
  @Permit('editor')
  @ReturnsStored('Add a tag for structures to use', 201, tagViewSchema)
  createRewriteTag(
    @Body({ schema: newTagSchema.meta({ id: 'NewRewriteTag' }) }) { name, pattern }: z.output<typeof newTagSchema>,
    @Caller() caller: Caller,
  ): Promise<Stored<TagView>> {
    return this.commands.execute(new SaveRewriteTag({ mode: 'create', name, pattern }, caller));
  }

  @Get()
  @Permit('viewer')
  @Returns("List the rewrite tags, WordPress's included", 200, pageSchema(tagViewSchema))
  listRewriteTags(@Query({ schema: pagingSchema }) paging: Paging): Promise<Page<TagView>> {
    return this.queries.list(paging);
  }

  @Patch(':name')
  @Permit('editor')
  @ReturnsStored("Change a tag's pattern, in every rule that uses it", 200, tagViewSchema)
  updateRewriteTag(
    @Param('name') name: string,
    @Body({ schema: tagChangesSchema.meta({ id: 'RewriteTagChanges' }) }) data: z.output<typeof tagChangesSchema>,
    @Caller() caller: Caller,
  ): Promise<Stored<TagView>> {
    return this.commands.execute(new SaveRewriteTag({ mode: 'change', name, pattern: data.pattern }, caller));
  }

  @Delete(':name')
  @Permit('editor')
  @ReturnsStored('Delete a tag that no rule uses', 204)
  deleteRewriteTag(@Param('name') name: string, @Caller() caller: Caller): Promise<Stored> {
    return this.commands.execute(new DeleteRewriteTag({ name }, caller));
  }
}
