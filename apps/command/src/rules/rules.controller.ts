import { Body, Controller, Delete, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { type EventView, eventViewSchema, type RulePlacement } from '@waypost/domain';
import { Caller } from '../base/auth/caller';
import { Permit } from '../base/auth/permit';
import type { Stored } from '../base/consistency/stored';
import { type Page, pageSchema, type Paging, pagingSchema } from '../base/http/paging';
import { Returns, ReturnsStored } from '../base/http/returns';
import { type Revert, revertSchema } from '../links/link-schemas';
import { type Analysis, analysisSchema, type Test, testSchema } from './analysis/test-schemas';
import { UrlTester } from './analysis/url-tester';
import {
  type NewRuleFields,
  newRuleSchema,
  placementSchema,
  ruleChangesSchema,
  type RuleFields,
  type RuleView,
  ruleViewSchema,
} from './rule-schemas';
import { ChangeRule, CreateRule, DeleteRule, MoveRule, RevertRule } from './rule.commands';
import { type ListedRule, listedRuleSchema, type RuleFilter, ruleFilterSchema, RuleQueries } from './rule.queries';

@Controller('v1/rules')
export class RulesController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: RuleQueries,
    private readonly tester: UrlTester,
  ) {}

  @Post()
  @Permit('editor')
  @ReturnsStored('Add a rule, last in its position', 201, ruleViewSchema)
  createRule(
    @Body({ schema: newRuleSchema }) fields: NewRuleFields,
    @Caller() caller: Caller,
  ): Promise<Stored<RuleView>> {
    return this.commands.execute(new CreateRule(fields, caller));
  }

  @Get()
  @Permit('viewer')
  @Returns('List the rules in the order tried, with hits and warnings', 200, pageSchema(listedRuleSchema))
  listRules(
    @Query({ schema: ruleFilterSchema }) filter: RuleFilter,
    @Caller() caller: Caller,
  ): Promise<Page<ListedRule>> {
    return this.queries.list(filter, caller);
  }

  @Post('test')
  @Permit('viewer')
  @Returns('Explain what a visitor would get, recording nothing', 200, analysisSchema)
  testUrl(@Body({ schema: testSchema }) test: Test, @Caller() caller: Caller): Promise<Analysis> {
    return this.tester.analyze(test, caller);
  }

  @Get(':id')
  @Permit('viewer')
  @Returns('Read a rule', 200, ruleViewSchema)
  getRule(@Param('id') id: string, @Caller() caller: Caller): Promise<RuleView> {
    return this.queries.get(id, caller);
  }

  @Patch(':id')
  @Permit('editor')
  @ReturnsStored('Change or disable a rule', 200, ruleViewSchema)
  updateRule(
    @Param('id') id: string,
    @Body({ schema: ruleChangesSchema }) fields: RuleFields,
    @Caller() caller: Caller,
  ): Promise<Stored<RuleView>> {
    return this.commands.execute(new ChangeRule({ id, fields }, caller));
  }

  @Delete(':id')
  @Permit('editor')
  @ReturnsStored('Delete a rule', 204)
  deleteRule(@Param('id') id: string, @Caller() caller: Caller): Promise<Stored> {
    return this.commands.execute(new DeleteRule({ id }, caller));
  }

  @Post(':id/move')
  @Permit('editor')
  @ReturnsStored('Move a rule within its position', 200, ruleViewSchema)
  moveRule(
    @Param('id') id: string,
    @Body({ schema: placementSchema }) place: RulePlacement,
    @Caller() caller: Caller,
  ): Promise<Stored<RuleView>> {
    return this.commands.execute(new MoveRule({ id, place }, caller));
  }

  @Get(':id/history')
  @Permit('viewer')
  @Returns("Read a rule's events, oldest first", 200, pageSchema(eventViewSchema))
  listRuleHistory(
    @Param('id') id: string,
    @Query({ schema: pagingSchema }) paging: Paging,
    @Caller() caller: Caller,
  ): Promise<Page<EventView>> {
    return this.queries.history(id, paging, caller);
  }

  @Post(':id/revert')
  @Permit('editor')
  @ReturnsStored("Bring back an earlier version's settings and place, also of a deleted rule", 200, ruleViewSchema)
  revertRule(
    @Param('id') id: string,
    @Body({ schema: revertSchema }) { version }: Revert,
    @Caller() caller: Caller,
  ): Promise<Stored<RuleView>> {
    return this.commands.execute(new RevertRule({ id, version }, caller));
  }
}
