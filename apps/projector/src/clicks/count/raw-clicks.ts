import { DAY_MS, type EnrichedClick, floorTo } from '@waypost/click-store';
import { textColumn, timeColumn } from '@waypost/database';
import { type RawBuilder, sql } from 'kysely';
import type { Locked } from '../../coordination/locking-transaction';

/** Stores clicks at the positions after `head`. Fails with a unique violation if one of them is stored already. */
export function insertClicks(clicks: EnrichedClick[], head: number): RawBuilder<unknown> {
  const text = (field: Exclude<keyof EnrichedClick, 'at' | 'bot'>): RawBuilder<string> =>
    textColumn(clicks, (click) => click[field]);
  const last = head + clicks.length;
  return sql`
    insert into clicks (
      position, at, id, link_id, domain, bot, destination, visitor, referrer, country, browser, system, device,
      utm_source, utm_medium, utm_campaign, utm_term, utm_content
    )
    select generate_series(${head + 1}::bigint, ${last}::bigint), ${timeColumn(clicks, (click) => click.at)},
      ${text('id')}, ${text('linkId')}, ${text('domain')}, ${textColumn(clicks, (click) => (click.bot ? 't' : 'f'))} = 't',
      ${text('destination')}, ${text('visitor')}, ${text('referrer')}, ${text('country')}, ${text('browser')},
      ${text('system')}, ${text('device')}, ${text('utmSource')}, ${text('utmMedium')}, ${text('utmCampaign')},
      ${text('utmTerm')}, ${text('utmContent')}`;
}

export async function advanceHead(locked: Locked, position: number, days: number[]): Promise<void> {
  await sql`
    with counter as (update click_counter set position = ${position})
    update click_days set last_position = ${position} where day = any(${days.map((day) => new Date(day))})
  `.execute(locked);
}

export async function withoutStored(locked: Locked, clicks: EnrichedClick[]): Promise<EnrichedClick[]> {
  const { rows } = await sql<{ id: string }>`
    select id from (select ${timeColumn(clicks, (click) => click.at)} as at, ${textColumn(clicks, (click) => click.id)} as id) given,
      lateral (select from clicks where at = given.at and id = given.id limit 1) stored`.execute(locked);
  const stored = new Set(rows.map((row) => row.id));
  return clicks.filter((click) => !stored.has(click.id));
}

export function daysOf(clicks: EnrichedClick[]): number[] {
  return [...new Set(clicks.map((click) => floorTo(DAY_MS, click.at)))];
}
