import type { EnrichedClick } from '@waypost/click-store';

/** Where enriched clicks go from the Redis stream: to the statistics, or to Kafka. */
export abstract class ClickSink {
  /** How many clicks it should be given at a time. */
  abstract readonly maxClicks: number;
  /** Called before clicks are read for it. Fails while it could not take them. */
  abstract prepare(): Promise<void>;
  /** Once this resolves, the clicks cannot get lost. It may be given the same ones again. */
  abstract take(clicks: EnrichedClick[]): Promise<void>;
}
