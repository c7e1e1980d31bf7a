import { Injectable } from '@nestjs/common';
import { linkListRow, type Tables, textArray } from '@waypost/database';
import { idOf, type Link, linkAggregate, type Recorded } from '@waypost/domain';
import { type Clause, LINK_LIST, LogReaders, Streams, type Writes } from '@waypost/event-store';
import { type RawBuilder, sql } from 'kysely';
import { upsertImportedTotals } from './imported-totals';

const columns = sql.raw(
  'id, domain, created_at, url_digest, tags, search, trashed, disabled, active_from, expires_at, max_clicks, link',
);

/** Projects the log into the table that is used to list and search links. */
@Injectable()
export class LinkListProjection {
  constructor(readers: LogReaders, streams: Streams) {
    readers.add({ name: LINK_LIST, read: (events) => linkListWrites(streams, events) });
  }
}

/** The writes that bring the rows of the links in these events up to date. */
export async function linkListWrites(streams: Streams, events: Recorded[]): Promise<Writes | undefined> {
  const links = await streams.statesAfter(linkAggregate, events);
  if (links.size === 0) return undefined;
  const created = new Set(events.filter(({ type }) => type === 'LinkCreated').map(({ stream }) => idOf(stream)));
  const purged = [...links.keys()].filter((id) => !links.get(id));
  const present = [...links.values()].filter((link) => link !== undefined);
  // Every link gets a row of counts when it is created, so that sorting by clicks can use that table's index.
  const counted = present.filter((link) => created.has(link.id) || link.carriedClicks);
  const clauses = (allowed: RawBuilder<boolean>): Clause[] =>
    [
      purged.length > 0 && sql`purged as (delete from link_list where id = any(${purged}::text[]) and ${allowed})`,
      present.length > 0 && sql`listed as (${upsertRows(present, allowed)})`,
      counted.length > 0 && sql`counted as (${upsertImportedTotals(counted, allowed)})`,
    ].filter((clause) => clause !== false);
  return { clauses };
}

/** Sends one array per column. PostgreSQL would take longer to parse a JSON record set than to index its rows. */
function upsertRows(links: Link[], allowed: RawBuilder<boolean>): RawBuilder<unknown> {
  const rows = links.map(linkListRow);
  const column = (name: keyof Tables['link_list']): unknown => textArray(rows, (row) => row[name] as string | null);
  return sql`
    insert into link_list (${columns})
    select id, domain, created_at::timestamptz, url_digest, array(select json_array_elements_text(tags::json)), search,
      trashed::boolean, disabled::boolean, active_from::timestamptz, expires_at::timestamptz, max_clicks::integer, link::jsonb
    from unnest(
      ${column('id')}, ${column('domain')}, ${column('created_at')}, ${column('url_digest')},
      ${textArray(rows, (row) => JSON.stringify(row.tags))}, ${rows.map((row) => row.search)}::text[],
      ${column('trashed')}, ${column('disabled')}, ${column('active_from')}, ${column('expires_at')},
      ${column('max_clicks')}, ${textArray(rows, (row) => JSON.stringify(row.link))}
    ) given (${columns}) where ${allowed}
    on conflict (id) do update set (${columns}) = row(excluded.*)`;
}
