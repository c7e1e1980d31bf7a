import { DAY_MS, QUARTER_MS } from '@waypost/click-store';
import { DomainError } from '@waypost/domain';
import { Calendar } from './calendar';
import { statsLimits } from './limits';
import type { LinkStats, StatsOptions } from './stats-schemas';

const defaultDays = 30;
const { seriesPoints: maxPoints, rangeYears: maxYears } = statsLimits;

/** The range that a request asks for, and the points of its series. */
export class Timeline {
  readonly from: number;
  readonly to: number;
  /** True if the request gave no end, so that no stored click is later than the range. */
  readonly endsNow: boolean;
  private readonly starts: number[] = [];

  constructor({ from, to, interval, tz }: StatsOptions, now: number) {
    const calendar = new Calendar(tz);
    this.endsNow = to === undefined;
    this.to = to === undefined ? now : Date.parse(to);
    this.from = from === undefined ? defaultStart(calendar, this.to) : Date.parse(from);
    if (this.from >= this.to)
      throw DomainError.invalid('from', this.endsNow ? 'must lie in the past' : 'must be before "to"');
    if (this.to - this.from > maxYears * 366 * DAY_MS) {
      throw DomainError.invalid('from', `must be at most ${maxYears} years before "to"`);
    }
    for (const start of calendar.starts(interval, this.from, this.to)) {
      if (this.starts.push(start) > maxPoints) {
        throw DomainError.invalid(
          'interval',
          `gives more than ${maxPoints} points; take a longer one or a shorter range`,
        );
      }
    }
  }

  /** A click that was stamped by a clock that runs ahead counts towards the last point. */
  series(clicksByQuarter: Map<number, number>): LinkStats['series'] {
    const points = this.starts.map((start) => ({ at: new Date(start).toISOString(), clicks: 0 }));
    let index = 0;
    for (const quarter of Uint32Array.from(clicksByQuarter.keys()).sort()) {
      while ((this.starts[index + 1] ?? Infinity) <= quarter * QUARTER_MS) index++;
      const point = points[index];
      if (point) point.clicks += clicksByQuarter.get(quarter) ?? 0;
    }
    return points;
  }
}

function defaultStart(calendar: Calendar, to: number): number {
  return [...calendar.starts('day', to - (defaultDays + 2) * DAY_MS, to)].at(-defaultDays) ?? 0;
}
