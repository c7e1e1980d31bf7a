import type { Database } from '@waypost/database';
import type { Recorded } from '@waypost/domain';
import { type RawBuilder, sql } from 'kysely';
import { type Append, claimKey } from './append';
import { APPENDED_CHANNEL, durably, receiptOf, recordsOf, rowOf } from './commit-group';

/**
 * Stores a group in one statement, and so in one round trip where `commitGroup` takes five. That works for the usual
 * group, whose appends have nothing to do with each other and are all accepted. For any other it stores nothing, and
 * gives undefined.
 */
export async function commitAtOnce(database: Database, group: Append[]): Promise<Recorded[][] | undefined> {
  if (!areIndependent(group)) return undefined;
  // The statement adds the head to each position, and sets the time.
  const events = recordsOf(group, 0, 'epoch').flat().map(rowOf);
  const claims = group.flatMap(({ stream, claims = [] }) => claims.map((claim) => ({ stream, ...claim })));
  const receipts = group.flatMap((append) => receiptOf(append) ?? []);
  const secrets = group.flatMap((append) => append.secrets ?? []);
  const versions = group.flatMap(({ stream, expectedVersion: version, unchanged = [] }) => [
    { stream, version },
    ...unchanged,
  ]);

  // The conditions see the store as it was before the wait for the lock. They hold only if no commit came in between.
  const conditions = [
    sql`xmin = (select xmin from event_counter)`,
    sql`not exists (
      select from json_to_recordset(${JSON.stringify(versions)}) w (stream text, version integer)
      where version <> coalesce((select max(version) from events where stream = w.stream), 0))`,
    ...unlessEmpty(claims, 'claims', (given) => noneStored(given, 'claims', ['scope', 'name'])),
    ...unlessEmpty(receipts, 'receipts', (given) => noneStored(given, 'receipts', ['key'])),
  ];
  const inserts = [
    ...insertion(
      'events',
      events,
      sql`
      head + position, stream, version, type, schema_version, actor_id, actor_name, counter.at, data`,
    ),
    ...insertion('claims', claims, sql`given.*`),
    ...insertion('receipts', receipts, sql`key, fingerprint, stream, version, warnings, counter.at`),
    ...insertion('secrets', secrets, sql`given.*`),
  ];
  const counter = sql`counter as (
    update event_counter set position = position + ${events.length} where ${sql.join(conditions, sql` and `)}
    returning position - ${events.length} as head, date_trunc('milliseconds', clock_timestamp()) as at)`;
  const { rows } = await sql<{ head: number; at: Date }>`
    with ${sql.join([counter, ...inserts])}
    select head, at, ${durably}, pg_notify(${APPENDED_CHANNEL}, (head + ${events.length})::text) from counter`.execute(
    database,
  );
  return rows[0] && recordsOf(group, rows[0].head, rows[0].at.toISOString());
}

function areIndependent(group: Append[]): boolean {
  if (group.some(({ releases, unclaimed }) => releases?.length || unclaimed?.length)) return false;
  const written = group.flatMap(({ stream, claims = [], receipt }) => [
    `stream ${stream}`,
    ...claims.map((claim) => `claim ${claimKey(claim)}`),
    ...(receipt ? [`receipt ${receipt.key}`] : []),
  ]);
  const distinct = new Set(written);
  const read = group.flatMap((append) => append.unchanged ?? []);
  return distinct.size === written.length && !read.some(({ stream }) => distinct.has(`stream ${stream}`));
}

/** Planning a clause costs more than running it, so one without rows is left out. */
function unlessEmpty(
  rows: object[],
  table: string,
  clause: (given: RawBuilder<unknown>) => RawBuilder<unknown>,
): RawBuilder<unknown>[] {
  if (rows.length === 0) return [];
  return [clause(sql`json_populate_recordset(null::${sql.id(table)}, ${JSON.stringify(rows)}) given`)];
}

function insertion(table: string, rows: object[], values: RawBuilder<unknown>): RawBuilder<unknown>[] {
  const name = sql.id(`new_${table}`);
  return unlessEmpty(
    rows,
    table,
    (given) => sql`${name} as (insert into ${sql.id(table)} select ${values} from counter, ${given})`,
  );
}

/** The limit holds the planner to one look-up for each row. */
function noneStored(given: RawBuilder<unknown>, table: string, key: string[]): RawBuilder<unknown> {
  const same = key.map((column) => sql`${sql.id(column)} = ${sql.id('given', column)}`);
  return sql`not exists (
    select from ${given}, lateral (select from ${sql.id(table)} where ${sql.join(same, sql` and `)} limit 1) stored)`;
}
