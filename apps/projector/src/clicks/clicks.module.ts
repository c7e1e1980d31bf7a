import { Module } from '@nestjs/common';
import { clickSinkProviders } from '../kafka/click-providers';
import { ClickPipeline } from './click-pipeline';
import { ClickCounter } from './count/click-counter';
import { ClickEnricher } from './enrich/click-enricher';
import { VisitorSalts } from './enrich/visitor-salts';
import { ClickMaintenance } from './maintenance/click-maintenance';
import { RollupRebuilder } from './maintenance/rollup-rebuilder';

@Module({
  providers: [
    VisitorSalts,
    ClickEnricher,
    ClickCounter,
    ...clickSinkProviders,
    ClickPipeline,
    ClickMaintenance,
    RollupRebuilder,
  ],
})
export class ClicksModule {}
