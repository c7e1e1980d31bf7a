import { textArray } from '@waypost/database';
import { schemaVersionOf } from '@waypost/domain';
import { type RawBuilder, sql } from 'kysely';
import type { Append } from './append';
import { APPENDED_CHANNEL } from './append-signal';
import {
  eventsOf,
  expectedVersionsOf,
  idempotencyRecordOf,
  type NewEvent,
  type StoreState,
  type WritePlan,
} from './write-plan';

type Sql = RawBuilder<unknown>;

/** `head` is the position before the first new event. It is null if nothing was written. */
type WriteResult = { state: StoreState } & ({ head: number; at: Date } | { head: null; at: null });

/**
 * The only statement that writes to the log. It is a compare-and-swap: it reads the state that the appends depend on,
 * and carries out the plan only if that is the state which the plan was made for.
 *
 * - Positions have no gaps, because they come from a counter row that stays locked until the commit.
 * - The state is read before the wait for that lock, so the row's `xmin` must show that nobody committed in between.
 * - The commit waits for the disk, whatever the server's default is.
 */
export function writeStatement(appends: Append[], plan: WritePlan): RawBuilder<WriteResult> {
  const events = plan.accepted.flatMap(eventsOf);
  const { added, moved, removed } = plan.claims;
  const records = plan.accepted.flatMap((append) => idempotencyRecordOf(append) ?? []);
  const secrets = plan.accepted.flatMap((append) => append.secrets ?? []);
  const sameClaim = sql`claims.scope = given.scope and claims.name = given.name`;

  // Every write joins `counter`, which has no row if the comparison fails.
  const writes = present([
    events.length > 0 && insertEvents(events),
    added.length > 0 && sql`insert into claims select given.* from counter, ${given('claims', added)}`,
    moved.length > 0 &&
      sql`update claims set stream = given.stream from counter, ${given('claims', moved)} where ${sameClaim}`,
    removed.length > 0 && sql`delete from claims using counter, ${given('claims', removed)} where ${sameClaim}`,
    secrets.length > 0 && sql`insert into secrets select given.* from counter, ${given('secrets', secrets)}`,
    records.length > 0 &&
      sql`insert into receipts select key, fingerprint, stream, version, warnings, counter.at
        from counter, ${given('receipts', records)}`,
  ]).map((write, index) => sql`, ${sql.raw(`write_${index}`)} as (${write})`);
  return sql`
    with stored as materialized (select ${stateQuery(appends)} as state),
    counter as (
      update event_counter set position = position + ${events.length}
      where (select state from stored) = ${JSON.stringify(plan.state)}::jsonb and xmin = (select xmin from event_counter)
      returning position - ${events.length} as head, date_trunc('milliseconds', clock_timestamp()) as at,
        set_config('synchronous_commit', replace(current_setting('synchronous_commit'), 'off', 'on'), true),
        pg_notify(${APPENDED_CHANNEL}, position::text)
    ) ${sql.join(writes, sql``)}
    select (select state from stored), (select head from counter), (select at from counter)`;
}

/** Reads a `StoreState`. Each `limit` also makes the planner use one index look-up for each row. */
function stateQuery(appends: Append[]): Sql {
  const streams = [...new Set(appends.flatMap(expectedVersionsOf).map(({ stream }) => stream))];
  const releases = appends.flatMap((append) => append.releases ?? []);
  const claims = [...releases, ...appends.flatMap(({ claims = [], unclaimed = [] }) => [...claims, ...unclaimed])];
  const named = claims.filter(({ name }) => name !== undefined);
  const scopes = claims.filter(({ name }) => name === undefined).map(({ scope }) => scope);
  const keys = appends.flatMap((append) => append.idempotency?.key ?? []);

  const versions = sql`
    select wanted, version from unnest(${streams}::text[]) wanted,
      lateral (select version from events where stream = wanted order by version desc limit 1) newest`;
  // One claim more than can be released is enough to tell whether a scope ends up empty.
  const holders = present([
    named.length > 0 &&
      sql`select held.scope || chr(10) || held.name, stream
        from unnest(${named.map(({ scope }) => scope)}::text[], ${named.map(({ name }) => name)}::text[]) wanted (scope, name),
          lateral (select * from claims where scope = wanted.scope and name = wanted.name limit 1) held`,
    scopes.length > 0 &&
      sql`select scope || chr(10) || name, stream from unnest(${scopes}::text[]) wanted,
        lateral (select * from claims where scope = wanted order by name limit ${releases.length + 1}) held`,
  ]);
  const records = present([
    keys.length > 0 && sql`select key, to_jsonb(receipts) - 'at' from receipts where key = any(${keys}::text[])`,
  ]);
  return sql`jsonb_build_object(
    'versions', ${jsonObject([versions])}, 'holders', ${jsonObject(holders)}, 'idempotency', ${jsonObject(records)})`;
}

/** The data goes in a column of its own, because inside a JSON record set it would be parsed three times. */
function insertEvents(events: NewEvent[]): Sql {
  const columns = events.map(({ stream, version, type, actor }) => {
    return { stream, version, type, schema_version: schemaVersionOf(type), actor_id: actor.id, actor_name: actor.name };
  });
  return sql`
    insert into events
    select head + ordinality, stream, version, type, schema_version, actor_id, actor_name, counter.at, data::jsonb
    from counter, rows from (
      json_to_recordset(${JSON.stringify(columns)})
        as (stream text, version integer, type text, schema_version smallint, actor_id text, actor_name text),
      unnest(${textArray(events, ({ data }) => JSON.stringify(data))})
    ) with ordinality given (stream, version, type, schema_version, actor_id, actor_name, data)`;
}

/** Planning a clause costs more than running it, so those without rows are left out. */
function present(clauses: (Sql | false)[]): Sql[] {
  return clauses.filter((clause) => clause !== false);
}

function given(table: 'claims' | 'receipts' | 'secrets', rows: object[]): Sql {
  return sql`json_populate_recordset(null::${sql.raw(table)}, ${JSON.stringify(rows)}) given`;
}

/** Collects the rows of some queries, each a key and a value, into one object. */
function jsonObject(queries: Sql[]): Sql {
  if (queries.length === 0) return sql`'{}'::jsonb`;
  return sql`(
    select coalesce(jsonb_object_agg(key, value), '{}') from (${sql.join(queries, sql` union all `)}) entry (key, value))`;
}
