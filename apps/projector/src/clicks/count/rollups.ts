import { type EnrichedClick, type Rollup, rollupColumns, type Span, SPAN_MS, WHOLE_DOMAIN } from '@waypost/click-store';
import { textColumn, timeColumn } from '@waypost/database';
import { type RawBuilder, sql } from 'kysely';

/** Long work yields after this many clicks, so that it does not delay changes to routes. */
export const CLICKS_PER_YIELD = 500;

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

/** The groups of one domain in one quarter hour or day, by link id. */
interface Period {
  span: Span;
  start: number;
  domain: string;
  groups: Map<string, ClickGroup>;
}

/** Each click belongs to four rollups: those of its link and its domain, for its quarter hour and its day. */
export function* groupByRollup(clicks: EnrichedClick[]): Generator<void, ClickGroup[]> {
  const all: ClickGroup[] = [];
  // Periods by domain and number. Nested maps are much cheaper here than a string key built for each click or link.
  const periods = { quarter: new Map<string, Map<number, Period>>(), day: new Map<string, Map<number, Period>>() };

  const periodOf = (span: Span, { at, domain }: EnrichedClick): Period => {
    const number = Math.floor(at / SPAN_MS[span]);
    let ofDomain = periods[span].get(domain);
    if (!ofDomain) periods[span].set(domain, (ofDomain = new Map<number, Period>()));
    let period = ofDomain.get(number);
    if (!period) ofDomain.set(number, (period = { span, start: number * SPAN_MS[span], domain, groups: new Map() }));
    return period;
  };
  const addTo = ({ span, start, domain, groups }: Period, linkId: string, click: EnrichedClick): void => {
    const existing = groups.get(linkId);
    if (existing) return void existing.clicks.push(click);
    const group = { key: { linkId, span, start, domain }, clicks: [click] };
    groups.set(linkId, group);
    all.push(group);
  };

  let done = 0;
  for (const click of clicks) {
    if (++done % CLICKS_PER_YIELD === 0) yield;
    const quarter = periodOf('quarter', click);
    const day = periodOf('day', click);
    addTo(quarter, click.linkId, click);
    addTo(day, click.linkId, click);
    addTo(quarter, WHOLE_DOMAIN, click);
    addTo(day, WHOLE_DOMAIN, click);
  }
  return all;
}

/** A stored rollup, with the index of the key that found it. */
export type FoundRollup = Rollup & { index: number };

/** `keys` must not be empty. */
export function selectRollups(keys: RollupKey[]): RawBuilder<FoundRollup> {
  // The limit forces one index lookup per key, whatever the planner believes about the table's size.
  return sql`
    select index, found.*
    from (select ${keyColumns(keys)}, generate_series(0, ${keys.length - 1}::int)) as wanted (link_id, span, start, domain, index),
      lateral (
        select ${rollupColumns} from click_rollups
        where (link_id, span, start, domain) = (wanted.link_id, wanted.span, wanted.start, wanted.domain) limit 1
      ) found`;
}

/** `rows` must not be empty. */
export function upsertRollups(rows: KeyedRollup[]): RawBuilder<unknown> {
  // The sketches are sent as one binary parameter, which PostgreSQL splits again.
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
