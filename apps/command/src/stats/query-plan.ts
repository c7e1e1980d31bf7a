import {
  ceilTo,
  clickColumns,
  type ClickScope,
  DAY_MS,
  floorTo,
  matching,
  QUARTER_MS,
  type Span,
  type StoredClick,
} from '@waypost/click-store';
import type { Tables } from '@waypost/database';
import { type Kysely, type RawBuilder, sql } from 'kysely';
import { statsLimits } from './limits';
import type { Timeline } from './timeline';

/** The rollups and raw clicks that together hold each click of a range exactly once. */
export interface QueryPlan {
  from: number;
  to: number;
  /** A condition on the click_rollups table. */
  rollups: RawBuilder<unknown>;
  rawClicks: StoredClick[];
}

/**
 * Uses daily rollups for whole days, quarter-hour rollups around them, and raw clicks at both ends. If the raw clicks
 * at an end have expired or are too many, the range is widened to the quarter hour instead.
 */
export async function planQuery(database: Kysely<Tables>, scope: ClickScope, timeline: Timeline): Promise<QueryPlan> {
  let { from, to } = timeline;
  let first = ceilTo(QUARTER_MS, from);
  let last = timeline.endsNow ? ceilTo(DAY_MS, to + 1) : floorTo(QUARTER_MS, to);
  if (first > last) {
    const rawClicks = await readRawClicks(database, scope, from, to);
    if (rawClicks) return { from, to, rollups: sql`false`, rawClicks };
    return { from: last, to: first, rollups: rollupsBetween(last, first), rawClicks: [] };
  }

  const before = await readRawClicks(database, scope, from, first);
  if (!before) from = first = floorTo(QUARTER_MS, from);
  const after = await readRawClicks(database, scope, last, to);
  if (!after) to = last = ceilTo(QUARTER_MS, to);
  return { from, to, rollups: rollupsBetween(first, last), rawClicks: [...(before ?? []), ...(after ?? [])] };
}

function rollupsBetween(from: number, to: number): RawBuilder<unknown> {
  const part = (span: Span, start: number, end: number): RawBuilder<unknown> =>
    start < end ? sql`span = ${span} and start >= ${new Date(start)} and start < ${new Date(end)}` : sql`false`;
  const [firstDay, lastDay] = [ceilTo(DAY_MS, from), floorTo(DAY_MS, to)];
  if (firstDay >= lastDay) return part('quarter', from, to);
  return sql`(${part('quarter', from, firstDay)} or ${part('day', firstDay, lastDay)} or ${part('quarter', lastDay, to)})`;
}

async function readRawClicks(
  database: Kysely<Tables>,
  scope: ClickScope,
  from: number,
  to: number,
): Promise<StoredClick[] | undefined> {
  if (from >= to) return [];
  const { rows } = await sql<StoredClick>`
    select ${clickColumns} from clicks where ${matching({ ...scope, from, to })} limit ${statsLimits.rawClicksPerEnd + 1}
  `.execute(database);
  const day = database
    .selectFrom('click_days')
    .select('day')
    .where('day', '=', new Date(floorTo(DAY_MS, from)));
  const expired = await day.where('expired_through', 'is not', null).executeTakeFirst();
  return expired || rows.length > statsLimits.rawClicksPerEnd ? undefined : rows;
}
