import { clickStoreLimits, type Dimension, DIMENSIONS } from '@waypost/click-store';
import { time } from '@waypost/domain';
import { z } from 'zod';
import { linkScopeShape } from '../base/auth/domain-scope';
import { INTERVALS, isTimeZone } from './calendar';

const topError = `must be a whole number from 1 to ${clickStoreLimits.rollupValues}`;

export const statsOptionsSchema = z.strictObject({
  from: time.optional().describe('By default, the start of the day 29 days before the last day of the range, in tz.'),
  to: time.optional().describe('Not included. Now by default.'),
  interval: z.enum(INTERVALS, 'must be hour, day or month').default('day'),
  tz: z.string().refine(isTimeZone, 'must be an IANA time zone, such as Europe/Berlin').default('UTC'),
  top: z.coerce
    .number(topError)
    .int(topError)
    .min(1, topError)
    .max(clickStoreLimits.rollupValues, topError)
    .default(20)
    .describe('How many values each breakdown names before "other".'),
});
export type StatsOptions = z.output<typeof statsOptionsSchema>;

export const statsFilterSchema = statsOptionsSchema.extend(linkScopeShape);
export type StatsFilter = z.output<typeof statsFilterSchema>;

const row = z.object({ value: z.string(), clicks: z.int() });
const breakdown = z.array(row);
const breakdowns = Object.fromEntries(DIMENSIONS.map(({ name }) => [name, breakdown]));

export const linkStatsSchema = z
  .object({
    from: z.iso
      .datetime()
      .describe('The start of the range that was counted, which may be wider than the one asked for.'),
    to: z.iso.datetime(),
    clicks: z.int().describe('Clicks by people, not bots. The series and each breakdown add up to this.'),
    visitors: z.int().describe("The sum of each day's distinct visitors, by days in UTC."),
    bots: z.int(),
    series: z.array(z.object({ at: z.iso.datetime(), clicks: z.int() })),
    ...(breakdowns as Record<Dimension['name'], typeof breakdown>),
  })
  .meta({ id: 'LinkStats' });
export type LinkStats = z.output<typeof linkStatsSchema>;

const topLink = row.extend({
  value: z.string().describe('The id of a link, or "other".'),
  shortUrl: z.string().nullable().describe('Null for "other", and for a link that was purged.'),
  title: z.string().nullable(),
});
export type TopLink = z.output<typeof topLink>;

export const statsSchema = linkStatsSchema.extend({ topLinks: z.array(topLink) }).meta({ id: 'Stats' });
export type Stats = z.output<typeof statsSchema>;
