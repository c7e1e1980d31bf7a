import { Module } from '@nestjs/common';
import { LinksModule } from '../links/links.module';
import { SimulatorFactory } from './analysis/simulator-factory';
import { TestUrlHandler } from './analysis/test-url';
import { TestVisitors } from './analysis/test-visitors';
import { ChangeRuleHandler, DeleteRuleHandler, RevertRuleHandler } from './commands/change-rule';
import { CreateRuleHandler } from './commands/create-rule';
import { MoveRuleHandler } from './commands/move-rule';
import { ListRulesHandler } from './list-rules';
import { RuleChecker } from './rule-checker';
import { RuleRepository } from './rule-repository';
import { RuleViews } from './rule-views';
import { RuleWriter } from './rule-writer';
import { GetRuleHandler, GetRuleHistoryHandler } from './rule.queries';
import { RulesController } from './rules.controller';

const commands = [CreateRuleHandler, ChangeRuleHandler, MoveRuleHandler, DeleteRuleHandler, RevertRuleHandler];
const queries = [GetRuleHandler, GetRuleHistoryHandler, ListRulesHandler, TestUrlHandler];

@Module({
  imports: [LinksModule],
  controllers: [RulesController],
  providers: [
    RuleRepository,
    RuleChecker,
    RuleViews,
    RuleWriter,
    SimulatorFactory,
    TestVisitors,
    ...commands,
    ...queries,
  ],
  exports: [RuleRepository, RuleChecker, SimulatorFactory],
})
export class RulesModule {}
