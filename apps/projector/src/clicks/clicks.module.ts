import { Module } from '@nestjs/common';
import { SETTINGS, type Settings } from '@waypost/settings';
import { ClickConsumer } from '../kafka/click-consumer';
import { ClickPublisher } from '../kafka/click-publisher';
import { kafkaMode } from '../kafka/kafka-mode';
import { ClickPipeline } from './click-pipeline';
import { ClickSink } from './click-sink';
import { ClickCounter, CLICKS_PER_TRANSACTION } from './count/click-counter';
import { ClickEnricher } from './enrich/click-enricher';
import { VisitorSalts } from './enrich/visitor-salts';
import { ClickMaintenance } from './maintenance/click-maintenance';
import { RollupRebuilder } from './maintenance/rollup-rebuilder';

/** Enriched clicks go to Kafka if it is on, and otherwise straight to the counter. */
function chooseSink(settings: Settings, publisher: ClickPublisher, counter: ClickCounter): ClickSink {
  if (kafkaMode(settings) === 'on') return publisher;
  return { maxClicks: CLICKS_PER_TRANSACTION, write: (clicks) => counter.count(clicks) };
}

@Module({
  providers: [
    VisitorSalts,
    ClickEnricher,
    ClickCounter,
    { provide: ClickSink, inject: [SETTINGS, ClickPublisher, ClickCounter], useFactory: chooseSink },
    ClickConsumer,
    ClickPipeline,
    ClickMaintenance,
    RollupRebuilder,
  ],
})
export class ClicksModule {}
