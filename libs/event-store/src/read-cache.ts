import type { Recorded } from '@waypost/domain';

/** Consecutive events, and the space that they take in the table. */
export interface EventBatch {
  events: Recorded[];
  bytes: number;
}

interface CachedBatch extends EventBatch {
  /** The position before its first event. */
  from: number;
  expiresAt: number;
}

const maxBatches = 100;
const maxBytes = 12_000_000;
const ttlMs = 2000;

/**
 * Lets the readers of one process share their reads of the log. Each would otherwise fetch and parse the same events,
 * which costs more than most of them spend on the events themselves.
 */
export class ReadCache {
  /** The oldest comes first. */
  private readonly batches: CachedBatch[] = [];
  private readonly inFlight = new Map<number, Promise<void>>();
  private readonly expiry = setTimeout(() => this.batches.splice(0), ttlMs).unref();

  constructor(private readonly fetch: (position: number, limit: number) => Promise<EventBatch>) {}

  /** In a backlog, the next batch is fetched while the caller works on this one. */
  async after(position: number, limit: number): Promise<Recorded[]> {
    // A read in flight may have begun before the event that woke this caller, so an empty result is not shared.
    await this.inFlight.get(position);
    const cached = this.cachedAfter(position, limit);
    const events = cached.length > 0 ? cached : await this.read(position, limit);
    const next = position + limit;
    if (limit > 1 && events.length === limit && !this.inFlight.has(next) && !this.batchAfter(next)) {
      this.read(next, limit).catch(() => undefined);
    }
    return events;
  }

  private cachedAfter(position: number, limit: number): Recorded[] {
    let events: Recorded[] = [];
    let bytes = 0;
    while (events.length < limit && bytes < maxBytes / 10) {
      const batch = this.batchAfter(position + events.length);
      if (!batch) break;
      const start = position + events.length - batch.from;
      events = events.concat(batch.events.slice(start, start + limit - events.length));
      bytes += batch.bytes;
    }
    return events;
  }

  /** The batch that contains the event after `position`. */
  private batchAfter(position: number): CachedBatch | undefined {
    const now = performance.now();
    return this.batches.findLast(
      ({ from, events, expiresAt }) => from <= position && position < from + events.length && now < expiresAt,
    );
  }

  private read(position: number, limit: number): Promise<Recorded[]> {
    const reading = this.fetch(position, limit).then((batch) => {
      if (batch.events.length > 0) this.add({ from: position, expiresAt: performance.now() + ttlMs, ...batch });
      return batch.events.slice();
    });
    const end = (): void => {
      if (this.inFlight.get(position) === ended) this.inFlight.delete(position);
    };
    const ended: Promise<void> = reading.then(end, end);
    this.inFlight.set(position, ended);
    return reading;
  }

  private add(batch: CachedBatch): void {
    const { batches } = this;
    batches.push(batch);
    while (batches.length > maxBatches || batches.reduce((sum, { bytes }) => sum + bytes, 0) > maxBytes)
      batches.shift();
    this.expiry.refresh();
  }
}
