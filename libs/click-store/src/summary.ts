import { sql } from 'kysely';
import { Breakdown, type StoredBreakdown } from './breakdown';
import type { EnrichedClick } from './enriched-click';
import { clickStoreLimits } from './limits';
import { DAY_MS, QUARTER_MS } from './periods';
import { VisitorSketch } from './visitor-sketch';

/** Rollups store their breakdowns in this order, so a new one goes at the end. */
export const DIMENSIONS = [
  { name: 'referrers', field: 'referrer', absent: 'direct' },
  { name: 'countries', field: 'country', absent: 'unknown' },
  { name: 'browsers', field: 'browser', absent: 'unknown' },
  { name: 'systems', field: 'system', absent: 'unknown' },
  { name: 'devices', field: 'device', absent: 'unknown' },
  { name: 'destinations', field: 'destination', absent: 'unknown' },
  { name: 'utmSources', field: 'utmSource', absent: 'none' },
  { name: 'utmMediums', field: 'utmMedium', absent: 'none' },
  { name: 'utmCampaigns', field: 'utmCampaign', absent: 'none' },
  { name: 'utmTerms', field: 'utmTerm', absent: 'none' },
  { name: 'utmContents', field: 'utmContent', absent: 'none' },
] as const;

export type Dimension = (typeof DIMENSIONS)[number];

/** A summary as it is stored. It never spans more than one UTC day. */
export interface Rollup {
  start: number;
  clicks: number;
  bots: number;
  /** A JSON array. First comes a flat list of pairs (quarter hours since `start`, clicks), then each breakdown. */
  detail: string;
  visitors: Buffer;
}

/** The statistics of a set of clicks. Every figure except `bots` leaves out bots. */
export class Summary {
  clicks = 0;
  bots = 0;
  /** Clicks by quarter hour, numbered from the Unix epoch. */
  readonly quarters = new Map<number, number>();
  readonly breakdowns: { dimension: Dimension; breakdown: Breakdown }[];
  private readonly visitorsByDay = new Map<number, VisitorSketch>();

  constructor(capacity: number = clickStoreLimits.rollupValues) {
    this.breakdowns = DIMENSIONS.map((dimension) => ({ dimension, breakdown: new Breakdown(capacity) }));
  }

  add(all: EnrichedClick[]): void {
    const clicks = all.filter((click) => !click.bot);
    this.clicks += clicks.length;
    this.bots += all.length - clicks.length;
    for (const { at, visitor } of clicks) {
      this.visitorsOn(at).add(visitor);
      this.addToQuarter(Math.floor(at / QUARTER_MS), 1);
    }
    for (const { dimension, breakdown } of this.breakdowns) addValues(breakdown, clicks, dimension.field);
  }

  merge({ start, clicks, bots, detail, visitors }: Rollup): void {
    const [quarters, ...breakdowns] = JSON.parse(detail) as [number[], ...StoredBreakdown[]];
    this.clicks += clicks;
    this.bots += bots;
    for (let index = 0; index < quarters.length; index += 2) {
      this.addToQuarter(start / QUARTER_MS + (quarters[index] ?? 0), quarters[index + 1] ?? 0);
    }
    this.visitorsOn(start).merge(visitors);
    this.breakdowns.forEach(({ breakdown }, index) => breakdown.merge(breakdowns[index] ?? []));
  }

  /** The sum of each day's distinct visitors. */
  visitors(): number {
    const sum = [...this.visitorsByDay.values()].reduce((total, sketch) => total + sketch.count(), 0);
    return Math.min(sum, this.clicks);
  }

  toRollup(start: number): Rollup {
    const quarters: number[] = [];
    this.quarters.forEach((clicks, quarter) => quarters.push(quarter - start / QUARTER_MS, clicks));
    const detail = JSON.stringify([quarters, ...this.breakdowns.map(({ breakdown }) => breakdown.toJSON())]);
    return { start, clicks: this.clicks, bots: this.bots, detail, visitors: this.visitorsOn(start).toBytes() };
  }

  private addToQuarter(quarter: number, clicks: number): void {
    this.quarters.set(quarter, (this.quarters.get(quarter) ?? 0) + clicks);
  }

  private visitorsOn(time: number): VisitorSketch {
    const day = Math.floor(time / DAY_MS);
    let sketch = this.visitorsByDay.get(day);
    if (!sketch) this.visitorsByDay.set(day, (sketch = new VisitorSketch()));
    return sketch;
  }
}

/** Adds each run of equal values at once, because comparing costs far less than updating a map. */
function addValues(breakdown: Breakdown, clicks: EnrichedClick[], field: Dimension['field']): void {
  let current: string | null = null;
  let count = 0;
  for (const { [field]: value } of clicks) {
    if (count > 0 && value !== current) {
      breakdown.add(current, count);
      count = 0;
    }
    current = value;
    count++;
  }
  if (count > 0) breakdown.add(current, count);
}

/** Selects a {@link Rollup} from the table of rollups. */
export const rollupColumns = sql`date_part('epoch', start) * 1000 as start, clicks, bots, detail, visitors`;

/** The link id of a rollup that covers a whole domain. */
export const WHOLE_DOMAIN = '';
