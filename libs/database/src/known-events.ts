import { eventTypes, schemaVersionOf, UnknownEvent } from '@waypost/domain';
import { StartupError } from '@waypost/settings';
import { type Kysely, sql } from 'kysely';
import type { Tables } from './tables';

export function isKnownEvent(type: string, schemaVersion: number): boolean {
  return eventTypes.some((known) => known === type) && schemaVersion <= schemaVersionOf(type);
}

/**
 * Refuses a log that a newer release has written to. A loose index scan reads only the newest event of each
 * type, so its cost does not grow with the log.
 */
export async function requireKnownEvents(database: Kysely<Tables>): Promise<void> {
  const { rows } = await sql<{ type: string; schema_version: number }>`
    with recursive newest as (
      (select type, schema_version from events order by type desc, position desc limit 1)
      union all
      select next.* from newest, lateral (
        select type, schema_version from events where type < newest.type order by type desc, position desc limit 1
      ) next
    )
    select * from newest`.execute(database);
  const newer = rows.find(({ type, schema_version }) => !isKnownEvent(type, schema_version));
  if (!newer) return;
  const { message } = new UnknownEvent(newer.type, newer.schema_version);
  throw new StartupError(`${message}. Run that release, or a later one`);
}
