import {
  type EnrichedClick,
  floorTo,
  QUARTER_MS,
  type Rollup,
  rollupColumns,
  type Span,
  SPAN_MS,
  WHOLE_DOMAIN,
} from '@waypost/click-store';
import { textColumn, timeColumn } from '@waypost/database';
import { type RawBuilder, sql } from 'kysely';

/** Changes to links go through this process too, so long work pauses after this many clicks. */
export const CLICKS_PER_STEP = 500;

export interface RollupKey {
  linkId: string;
  span: Span;
  start: number;
  domain: string;
}

export interface ClickGroup {
  key: RollupKey;
  clicks: EnrichedClick[];
}

export interface KeyedRollup {
  key: RollupKey;
  rollup: Rollup;
}

export function nameOf({ linkId, span, start, domain }: RollupKey): string {
  return `${linkId} ${span} ${start} ${domain}`;
}

/** Each click belongs to four rollups: those of its link and its domain, for its quarter hour and its day. */
export function* groupByRollup(clicks: EnrichedClick[]): Generator<void, ClickGroup[]> {
  const groups = new Map<string, ClickGroup>();
  const groupOf = (linkId: string, span: Span, { at, domain }: EnrichedClick): ClickGroup => {
    const key = { linkId, span, start: floorTo(SPAN_MS[span], at), domain };
    const name = nameOf(key);
    let group = groups.get(name);
    if (!group) groups.set(name, (group = { key, clicks: [] }));
    return group;
  };
  // A link's next click mostly belongs to the same four as its last.
  const latest = new Map<string, { quarter: number; domain: string; four: ClickGroup[] }>();
  let done = 0;
  for (const click of clicks) {
    if (++done % CLICKS_PER_STEP === 0) yield;
    const quarter = Math.floor(click.at / QUARTER_MS);
    let place = latest.get(click.linkId);
    if (place?.quarter !== quarter || place.domain !== click.domain) {
      const four = [click.linkId, WHOLE_DOMAIN].flatMap((id) => [
        groupOf(id, 'quarter', click),
        groupOf(id, 'day', click),
      ]);
      latest.set(click.linkId, (place = { quarter, domain: click.domain, four }));
    }
    for (const group of place.four) group.clicks.push(click);
  }
  return [...groups.values()];
}

/** A rollup that exists, with the index of its key. */
export type FoundRollup = Rollup & { index: number };

/** For at least one key. */
export function rollupLookup(keys: RollupKey[]): RawBuilder<FoundRollup> {
  // The limit holds the planner to one look-up for each key, whatever it believes about the table's size.
  return sql`
    select index, found.*
    from (select ${keyColumns(keys)}, generate_series(0, ${keys.length - 1}::int)) as wanted (link_id, span, start, domain, index),
      lateral (
        select ${rollupColumns} from click_rollups
        where (link_id, span, start, domain) = (wanted.link_id, wanted.span, wanted.start, wanted.domain) limit 1
      ) found`;
}

/** For at least one row. */
export function rollupWrite(rows: KeyedRollup[]): RawBuilder<unknown> {
  // The sketches go as one binary value, which is cut up again on arrival.
  const sketches = Buffer.concat(rows.map(({ rollup }) => rollup.visitors));
  let end = 1;
  const offsets = textColumn(rows, ({ rollup }) => (end += rollup.visitors.length) - rollup.visitors.length);
  return sql`
    insert into click_rollups (link_id, span, start, domain, clicks, bots, detail, visitors)
    select ${keyColumns(rows.map((row) => row.key))}, ${textColumn(rows, ({ rollup }) => rollup.clicks)}::bigint,
      ${textColumn(rows, ({ rollup }) => rollup.bots)}::bigint, ${textColumn(rows, ({ rollup }) => rollup.detail)},
      substr(${sketches}::bytea, ${offsets}::int, ${textColumn(rows, ({ rollup }) => rollup.visitors.length)}::int)
    on conflict (link_id, span, start, domain) do update
    set clicks = excluded.clicks, bots = excluded.bots, detail = excluded.detail, visitors = excluded.visitors`;
}

function keyColumns(keys: RollupKey[]): RawBuilder<unknown> {
  return sql`${textColumn(keys, (key) => key.linkId)}, ${textColumn(keys, (key) => key.span)},
    ${timeColumn(keys, (key) => key.start)}, ${textColumn(keys, (key) => key.domain)}`;
}
