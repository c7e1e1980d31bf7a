import type { Provider } from '@nestjs/common';
import { SETTINGS, type Settings } from '@waypost/settings';
import { ClickSink } from '../clicks/click-sink';
import { ClickCounter, CLICKS_PER_TRANSACTION } from '../clicks/count/click-counter';
import { ClickPublisher } from './click-publisher';
import { DrainMonitor } from './drain-monitor';
import { kafkaMode } from './kafka-mode';
import { ClickConsumer } from './click-consumer';

/** Enriched clicks go to Kafka if it is on, and otherwise straight to the counter. */
export const clickSinkProviders: Provider[] = [
  {
    provide: ClickSink,
    inject: [SETTINGS, ClickPublisher, ClickCounter],
    useFactory: (settings: Settings, publisher: ClickPublisher, counter: ClickCounter): ClickSink =>
      kafkaMode(settings) === 'on'
        ? publisher
        : {
            maxClicks: CLICKS_PER_TRANSACTION,
            prepare: () => Promise.resolve(),
            write: (clicks) => counter.count(clicks),
          },
  },
  ClickConsumer,
  DrainMonitor,
];
