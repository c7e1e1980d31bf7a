import { Controller, Delete, Get, Query } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { Caller } from '../base/auth/caller';
import { Permit } from '../base/auth/permit';
import { type Page, pageSchema } from '../base/http/paging';
import { Returns } from '../base/http/returns';
import { DeleteMisses, type MissSelection, missSelectionSchema } from './delete-misses';
import { type MissFilter, missFilterSchema, MissQueries, type MissView, missViewSchema } from './miss.queries';

@Controller('v1/misses')
export class MissesController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: MissQueries,
  ) {}

  @Get()
  @Permit('viewer')
  @Returns('List the paths that visitors asked for and nothing answered', 200, pageSchema(missViewSchema))
  listMisses(
    @Query({ schema: missFilterSchema }) filter: MissFilter,
    @Caller() { actor }: Caller,
  ): Promise<Page<MissView>> {
    return this.queries.list(filter, actor);
  }

  @Delete()
  @Permit('editor')
  @Returns('Delete one miss, those of a domain, or all', 204)
  deleteMisses(
    @Query({ schema: missSelectionSchema }) selection: MissSelection,
    @Caller() caller: Caller,
  ): Promise<void> {
    return this.commands.execute(new DeleteMisses(selection, caller));
  }
}
