import type { EnrichedClick } from '@waypost/click-store';

/** The destination of enriched clicks: the statistics in PostgreSQL, or Kafka. */
export abstract class ClickSink {
  /** The most clicks that one write should hold. */
  abstract readonly maxClicks: number;
  /** Called before each batch is read. It rejects while the sink cannot accept clicks. */
  abstract prepare?(): Promise<void>;
  /** Once this resolves, the clicks are durable. The same clicks may be written again. */
  abstract write(clicks: EnrichedClick[]): Promise<void>;
}
