import { textArray } from '@waypost/database';
import type { Link } from '@waypost/domain';
import { type RawBuilder, sql } from 'kysely';

/**
 * Creates each link's row of click counts, and adds the total that it was imported with, once however often this runs.
 * It changes nothing unless `allowed` holds. It locks rows in the same order as counting, so the two cannot deadlock.
 */
export function upsertImportedTotals(links: Link[], allowed: RawBuilder<boolean> = sql`true`): RawBuilder<unknown> {
  return sql`
    insert into link_clicks as counts (link_id, clicks, carried)
    select id, carried, carried from unnest(
      ${textArray(links, (link) => link.id)}, ${textArray(links, (link) => link.carriedClicks ?? 0)}::bigint[]
    ) given (id, carried) where ${allowed} order by id collate "C"
    on conflict (link_id) do update
    set clicks = counts.clicks - counts.carried + excluded.carried, carried = excluded.carried
    where counts.carried <> excluded.carried`;
}
