import { Module } from '@nestjs/common';
import { LinksModule } from '../links/links.module';
import { SimulatorFactory } from './analysis/simulator-factory';
import { TestVisitors } from './analysis/test-visitors';
import { UrlTester } from './analysis/url-tester';
import { RuleChecker } from './rule-checker';
import { RuleRepository } from './rule-repository';
import { RuleViews } from './rule-views';
import { RuleWriter } from './rule-writer';
import {
  ChangeRuleHandler,
  CreateRuleHandler,
  DeleteRuleHandler,
  MoveRuleHandler,
  RevertRuleHandler,
} from './rule.commands';
import { RuleQueries } from './rule.queries';
import { RulesController } from './rules.controller';

const handlers = [CreateRuleHandler, ChangeRuleHandler, MoveRuleHandler, DeleteRuleHandler, RevertRuleHandler];
const exported = [RuleRepository, RuleChecker, SimulatorFactory];

@Module({
  imports: [LinksModule],
  controllers: [RulesController],
  providers: [RuleQueries, RuleViews, RuleWriter, TestVisitors, UrlTester, ...exported, ...handlers],
  exports: exported,
})
export class RulesModule {}
