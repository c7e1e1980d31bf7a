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
import type { Timeline } from './timeline';

const maxLooseClicks = 5000;

/** The rollups and raw clicks that together hold each click of a range once. */
export interface Cover {
  from: number;
  to: number;
  rollups: RawBuilder<unknown>;
  loose: StoredClick[];
}

/**
 * Whole days, then quarter hours, then the raw clicks at either end. An end whose raw clicks are gone, or too many,
 * moves out to the quarter hour instead.
 */
export async function coverOf(database: Kysely<Tables>, scope: ClickScope, timeline: Timeline): Promise<Cover> {
  let { from, to } = timeline;
  let first = ceilTo(QUARTER_MS, from);
  let last = timeline.open ? ceilTo(DAY_MS, to + 1) : floorTo(QUARTER_MS, to);
  if (first > last) {
    const loose = await looseClicks(database, scope, from, to);
    if (loose) return { from, to, rollups: sql`false`, loose };
    return { from: last, to: first, rollups: rollupsBetween(last, first), loose: [] };
  }

  const before = await looseClicks(database, scope, from, first);
  if (!before) from = first = floorTo(QUARTER_MS, from);
  const after = await looseClicks(database, scope, last, to);
  if (!after) to = last = ceilTo(QUARTER_MS, to);
  return { from, to, rollups: rollupsBetween(first, last), loose: [...(before ?? []), ...(after ?? [])] };
}

function rollupsBetween(from: number, to: number): RawBuilder<unknown> {
  const part = (span: Span, start: number, end: number): RawBuilder<unknown> =>
    start < end ? sql`span = ${span} and start >= ${new Date(start)} and start < ${new Date(end)}` : sql`false`;
  const [firstDay, lastDay] = [ceilTo(DAY_MS, from), floorTo(DAY_MS, to)];
  if (firstDay >= lastDay) return part('quarter', from, to);
  return sql`(${part('quarter', from, firstDay)} or ${part('day', firstDay, lastDay)} or ${part('quarter', lastDay, to)})`;
}

async function looseClicks(
  database: Kysely<Tables>,
  scope: ClickScope,
  from: number,
  to: number,
): Promise<StoredClick[] | undefined> {
  if (from >= to) return [];
  const { rows } = await sql<StoredClick>`
    select ${clickColumns} from clicks where ${matching({ ...scope, from, to })} limit ${maxLooseClicks + 1}
  `.execute(database);
  const day = database
    .selectFrom('click_days')
    .select('day')
    .where('day', '=', new Date(floorTo(DAY_MS, from)));
  const expired = await day.where('expired_through', 'is not', null).executeTakeFirst();
  return expired || rows.length > maxLooseClicks ? undefined : rows;
}
