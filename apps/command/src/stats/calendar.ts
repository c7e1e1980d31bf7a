import { DAY_MS, floorTo, QUARTER_MS } from '@waypost/click-store';
import { LRUCache } from 'lru-cache';

export const INTERVALS = ['hour', 'day', 'month'] as const;
export type Interval = (typeof INTERVALS)[number];

const hourMs = 3_600_000;
/** No interval is longer than this, even across a change of the UTC offset. */
const maxIntervalMs: Record<Interval, number> = { hour: 2 * hourMs, day: 3 * DAY_MS, month: 33 * DAY_MS };

const formats = new LRUCache<string, Intl.DateTimeFormat>({
  max: 100,
  memoMethod: (timeZone) => new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' }),
});

export function isTimeZone(name: string): boolean {
  try {
    // Newer releases of Node also accept an offset such as +05:30, which the pattern rules out.
    return /^[a-z][\w+/-]{0,63}$/i.test(name) && Boolean(formats.memo(name));
  } catch {
    return false;
  }
}

/** Hours, days and months as the clocks of one time zone show them. */
export class Calendar {
  private readonly format: Intl.DateTimeFormat;

  constructor(timeZone: string) {
    this.format = formats.memo(timeZone);
  }

  /** Yields the start of each interval that overlaps the range. An hour that the clocks repeat is yielded twice. */
  *starts(interval: Interval, from: number, to: number): Generator<number> {
    let first: number | undefined;
    for (const start of this.boundaries(interval, floorTo(QUARTER_MS, from - maxIntervalMs[interval]))) {
      if (start <= from) {
        first = start;
        continue;
      }
      if (first !== undefined) yield first;
      first = undefined;
      if (start >= to) return;
      yield start;
    }
  }

  /** Steps from one full hour or midnight to the next, and also stops wherever the UTC offset changes. */
  private *boundaries(interval: Interval, after: number): Generator<number> {
    const stepMs = interval === 'hour' ? hourMs : DAY_MS;
    let time = after;
    let offset = this.offsetAt(time);
    let latestNumber = intervalNumber(interval, time + offset);
    while (true) {
      const next = floorTo(stepMs, time + offset) + stepMs - offset;
      const changed = this.offsetAt(next) !== offset;
      if (changed) {
        while (this.offsetAt(time) === offset) time += QUARTER_MS;
        offset = this.offsetAt(time);
      } else {
        time = next;
      }
      const number = intervalNumber(interval, time + offset);
      if (interval === 'hour' || number > latestNumber) yield time;
      latestNumber = Math.max(latestNumber, number);
    }
  }

  /** The UTC offset, rounded to a quarter hour. Every zone's offset has been a multiple of that since 1979. */
  private offsetAt(time: number): number {
    const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d+):(\d+)/.exec(this.format.format(time)) ?? [];
    return (sign === '-' ? -1 : 1) * Math.round(Number(hours) * 4 + Number(minutes) / 15) * QUARTER_MS;
  }
}

function intervalNumber(interval: Interval, localTime: number): number {
  const date = new Date(localTime);
  return interval === 'month' ? date.getUTCFullYear() * 12 + date.getUTCMonth() : Math.floor(localTime / DAY_MS);
}
