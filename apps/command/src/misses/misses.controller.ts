import { Controller, Delete, Get, Query } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { Permit } from '../base/auth/permit';
import { Caller } from '../base/auth/caller';
import { Answers } from '../base/http/openapi';
import { pageSchema } from '../base/http/paging';
import { ForgetMisses, type MissChoice, missChoiceSchema } from './forget-misses';
import { ListMisses, type MissFilter, missFilterSchema, missViewSchema } from './list-misses';

@Controller('v1/misses')
export class MissesController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Get()
  @Permit('viewer')
  @Answers('List the paths that visitors asked for and nothing answered', 200, pageSchema(missViewSchema))
  listMisses(@Query({ schema: missFilterSchema }) filter: MissFilter, @Caller() caller: Caller): Promise<unknown> {
    return this.queries.execute(new ListMisses(filter, caller));
  }

  @Delete()
  @Permit('editor')
  @Answers('Forget one miss, those of a domain, or all', 204)
  deleteMisses(@Query({ schema: missChoiceSchema }) choice: MissChoice, @Caller() caller: Caller): Promise<unknown> {
    return this.commands.execute(new ForgetMisses(choice, caller));
  }
}
