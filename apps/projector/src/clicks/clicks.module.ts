import { Module } from '@nestjs/common';
import { JobsModule } from '@waypost/jobs';
import { HitsModule } from '../hits/hits.module';
import { clickSinkProviders } from '../kafka/click-providers';
import { ClickPipeline } from './click-pipeline';
import { ClickCounter } from './count/click-counter';
import { ClickEnricher } from './enrich/click-enricher';
import { VisitorSalts } from './enrich/visitor-salts';
import { ClickUpkeep } from './upkeep/click-upkeep';
import { RollupRebuilder } from './upkeep/rollup-rebuilder';

@Module({
  imports: [JobsModule, HitsModule],
  providers: [
    VisitorSalts,
    ClickEnricher,
    ClickCounter,
    ...clickSinkProviders,
    ClickPipeline,
    ClickUpkeep,
    RollupRebuilder,
  ],
})
export class ClicksModule {}
