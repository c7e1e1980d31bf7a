import { textArray, type Tables } from '@waypost/database';
import type { Link } from '@waypost/domain';
import { type Kysely, type RawBuilder, sql } from 'kysely';

/** Adds the totals that imported links brought along to their counts, once however often it is called. */
export async function carryClicks(database: Kysely<Tables>, links: Link[]): Promise<void> {
  const carrying = links.filter((link) => link.carriedClicks);
  if (carrying.length > 0) await carriage(carrying, sql`true`).execute(database);
}

/**
 * The statement for that, which also gives a link without such a total its row of counts. It changes nothing unless
 * `allowed` holds. It takes the rows in the order that counting does, so that the two cannot deadlock.
 */
export function carriage(links: Link[], allowed: RawBuilder<boolean>): RawBuilder<unknown> {
  return sql`
    insert into link_clicks as counts (link_id, clicks, carried)
    select id, carried, carried from unnest(
      ${textArray(links, (link) => link.id)}, ${textArray(links, (link) => link.carriedClicks ?? 0)}::bigint[]
    ) given (id, carried) where ${allowed} order by id collate "C"
    on conflict (link_id) do update
    set clicks = counts.clicks - counts.carried + excluded.carried, carried = excluded.carried
    where counts.carried <> excluded.carried`;
}
