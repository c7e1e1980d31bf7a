import type { Provider } from '@nestjs/common';
import { SETTINGS, type Settings } from '@waypost/settings';
import { ClickSink } from '../clicks/click-sink';
import { ClickCounter, CLICKS_PER_COUNT } from '../clicks/count/click-counter';
import { ClickTopic } from './click-topic';
import { DrainWatch } from './drain-watch';
import { kafkaMode } from './kafka-mode';
import { StatisticsGroup } from './statistics-group';

/** The way from enriching to counting: straight on, or through Kafka. */
export const clickSinkProviders: Provider[] = [
  {
    provide: ClickSink,
    inject: [SETTINGS, ClickTopic, ClickCounter],
    useFactory: (settings: Settings, topic: ClickTopic, counter: ClickCounter): ClickSink =>
      kafkaMode(settings) === 'on'
        ? topic
        : { maxClicks: CLICKS_PER_COUNT, prepare: () => Promise.resolve(), take: (clicks) => counter.count(clicks) },
  },
  StatisticsGroup,
  DrainWatch,
];
