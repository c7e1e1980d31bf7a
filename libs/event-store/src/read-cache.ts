import type { Recorded } from '@waypost/domain';

/** Events without a gap, and the room that they take in the table. */
export interface Stretch {
  events: Recorded[];
  bytes: number;
}

interface Kept extends Stretch {
  /** The position before its first event. */
  from: number;
  until: number;
}

const most = { stretches: 100, bytes: 12_000_000 };
const keepMs = 2000;

/**
 * Lets the readers of one process share their reads of the log. Each would otherwise fetch and parse the same events,
 * which costs more than most of them spend on the events themselves.
 */
export class RecentReads {
  /** The oldest comes first. */
  private readonly kept: Kept[] = [];
  private readonly underWay = new Map<number, Promise<unknown>>();
  private readonly expiry = setTimeout(() => this.kept.splice(0), keepMs).unref();

  constructor(private readonly fetch: (position: number, limit: number) => Promise<Stretch>) {}

  /** In a backlog, the next stretch is fetched while the caller works on this one. */
  async after(position: number, limit: number): Promise<Recorded[]> {
    // If that read finds nothing, it may have left before the event that this caller was woken for.
    await this.underWay.get(position);
    const known = this.known(position, limit);
    const events = known.length > 0 ? known : await this.read(position, limit);
    const next = position + limit;
    if (limit > 1 && events.length === limit && !this.underWay.has(next) && !this.holding(next)) {
      this.read(next, limit).catch(() => undefined);
    }
    return events;
  }

  private known(position: number, limit: number): Recorded[] {
    let events: Recorded[] = [];
    let bytes = 0;
    while (events.length < limit && bytes < most.bytes / 10) {
      const stretch = this.holding(position + events.length);
      if (!stretch) break;
      const start = position + events.length - stretch.from;
      events = events.concat(stretch.events.slice(start, start + limit - events.length));
      bytes += stretch.bytes;
    }
    return events;
  }

  /** The stretch with the event after `position`. */
  private holding(position: number): Kept | undefined {
    const now = performance.now();
    return this.kept.findLast(
      ({ from, events, until }) => from <= position && position < from + events.length && now < until,
    );
  }

  private read(position: number, limit: number): Promise<Recorded[]> {
    const reading = this.fetch(position, limit).then((stretch) => {
      if (stretch.events.length > 0) this.keep({ ...stretch, from: position, until: performance.now() + keepMs });
      return stretch.events.slice();
    });
    const end = (): unknown => this.underWay.get(position) === ended && this.underWay.delete(position);
    const ended: Promise<unknown> = reading.then(end, end);
    this.underWay.set(position, ended);
    return reading;
  }

  private keep(stretch: Kept): void {
    const { kept } = this;
    kept.push(stretch);
    while (kept.length > most.stretches || kept.reduce((sum, { bytes }) => sum + bytes, 0) > most.bytes) kept.shift();
    this.expiry.refresh();
  }
}
