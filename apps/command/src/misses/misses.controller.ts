import { Controller, Delete, Get, Query } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { Permit } from '../base/auth/permit';
import { Caller } from '../base/auth/caller';
import { Returns } from '../base/http/returns';
import { type Page, pageSchema } from '../base/http/paging';
import { DeleteMisses, type MissSelection, missSelectionSchema } from './delete-misses';
import { ListMisses, type MissFilter, missFilterSchema, type MissView, missViewSchema } from './list-misses';

@Controller('v1/misses')
export class MissesController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Get()
  @Permit('viewer')
  @Returns('List the paths that visitors asked for and nothing answered', 200, pageSchema(missViewSchema))
  listMisses(
    @Query({ schema: missFilterSchema }) filter: MissFilter,
    @Caller() caller: Caller,
  ): Promise<Page<MissView>> {
    return this.queries.execute(new ListMisses(filter, caller));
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
