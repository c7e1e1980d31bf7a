import { Body, Controller, Delete, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { eventViewSchema } from '@waypost/domain';
import { Permit } from '../base/auth/permit';
import { Caller } from '../base/auth/caller';
import { Answers, Stores } from '../base/http/openapi';
import { pageSchema, type Paging, pagingSchema } from '../base/http/paging';
import { type Revert, revertSchema } from '../links/commands/revert-link';
import { analysisSchema, type Test, testSchema } from './analysis/test-schemas';
import { TestUrl } from './analysis/test-url';
import { ChangeRule, DeleteRule, RevertRule } from './commands/change-rule';
import { CreateRule } from './commands/create-rule';
import { MoveRule, type Place, placeSchema } from './commands/move-rule';
import { listedRuleSchema, ListRules, type RuleFilter, ruleFilterSchema } from './list-rules';
import { type NewRuleFields, newRuleSchema, ruleChangesSchema, type RuleFields, ruleViewSchema } from './rule-schemas';
import { GetRule, GetRuleHistory } from './rule.queries';

@Controller('v1/rules')
export class RulesController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Post()
  @Permit('editor')
  @Stores('Add a rule, last in its position', 201, ruleViewSchema)
  createRule(@Body({ schema: newRuleSchema }) fields: NewRuleFields, @Caller() caller: Caller): Promise<unknown> {
    return this.commands.execute(new CreateRule(fields, caller));
  }

  @Get()
  @Permit('viewer')
  @Answers('List the rules in the order tried, with hits and warnings', 200, pageSchema(listedRuleSchema))
  listRules(@Query({ schema: ruleFilterSchema }) filter: RuleFilter, @Caller() caller: Caller): Promise<unknown> {
    return this.queries.execute(new ListRules(filter, caller));
  }

  @Post('test')
  @Permit('viewer')
  @Answers('Explain what a visitor would get, recording nothing', 200, analysisSchema)
  testUrl(@Body({ schema: testSchema }) test: Test, @Caller() caller: Caller): Promise<unknown> {
    return this.queries.execute(new TestUrl(test, caller));
  }

  @Get(':id')
  @Permit('viewer')
  @Answers('Read a rule', 200, ruleViewSchema)
  getRule(@Param('id') id: string, @Caller() caller: Caller): Promise<unknown> {
    return this.queries.execute(new GetRule(id, caller));
  }

  @Patch(':id')
  @Permit('editor')
  @Stores('Change or disable a rule', 200, ruleViewSchema)
  updateRule(
    @Param('id') id: string,
    @Body({ schema: ruleChangesSchema }) fields: RuleFields,
    @Caller() caller: Caller,
  ): Promise<unknown> {
    return this.commands.execute(new ChangeRule(id, fields, caller));
  }

  @Delete(':id')
  @Permit('editor')
  @Stores('Delete a rule', 204)
  deleteRule(@Param('id') id: string, @Caller() caller: Caller): Promise<unknown> {
    return this.commands.execute(new DeleteRule(id, caller));
  }

  @Post(':id/move')
  @Permit('editor')
  @Stores('Move a rule within its position', 200, ruleViewSchema)
  moveRule(
    @Param('id') id: string,
    @Body({ schema: placeSchema.meta({ id: 'RuleMove' }) }) place: Place,
    @Caller() caller: Caller,
  ): Promise<unknown> {
    return this.commands.execute(new MoveRule(id, place, caller));
  }

  @Get(':id/history')
  @Permit('viewer')
  @Answers("Read a rule's events, oldest first", 200, pageSchema(eventViewSchema))
  listRuleHistory(
    @Param('id') id: string,
    @Query({ schema: pagingSchema }) paging: Paging,
    @Caller() caller: Caller,
  ): Promise<unknown> {
    return this.queries.execute(new GetRuleHistory(id, paging, caller));
  }

  @Post(':id/revert')
  @Permit('editor')
  @Stores("Bring back an earlier version's settings and place, also of a deleted rule", 200, ruleViewSchema)
  revertRule(
    @Param('id') id: string,
    @Body({ schema: revertSchema.meta({ id: 'Revert' }) }) revert: Revert,
    @Caller() caller: Caller,
  ): Promise<unknown> {
    return this.commands.execute(new RevertRule(id, revert, caller));
  }
}
