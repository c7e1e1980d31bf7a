import type { Database, Tables } from '@waypost/database';
import { type Recorded, schemaVersionOf } from '@waypost/domain';
import { sql, type Transaction } from 'kysely';
import type { Append, IdempotencyRecord } from './append';
import { GroupLedger } from './group-ledger';

/** Carries the position of the newest event, or nothing. */
export const APPENDED_CHANNEL = 'waypost_appended';

/** For a select list: an acknowledged command must be on disk, whatever the server's default is. */
export const durably = sql`
  set_config('synchronous_commit', replace(current_setting('synchronous_commit'), 'off', 'on'), true)`;

/** Stores a group of appends in one transaction. Gives each its recorded events, or the reason it was refused. */
export function commitGroup(database: Database, group: Append[]): Promise<(Recorded[] | Error)[]> {
  return database.transaction().execute(async (transaction) => {
    const { position: head, at } = await lockCounter(transaction);
    const ledger = await GroupLedger.read(transaction, group);

    const refusals = group.map((append) => ledger.admit(append));
    const admitted = group.filter((_, index) => !refusals[index]);
    const records = recordsOf(admitted, head, at);
    const events = records.flat();
    if (admitted.length > 0) await write(transaction, { admitted, events, ledger, position: head + events.length, at });
    let next = 0;
    return refusals.map((refusal) => refusal ?? records[next++] ?? []);
  });
}

/** Each append's events, at the positions after `head`. */
export function recordsOf(appends: Append[], head: number, at: string): Recorded[][] {
  let position = head;
  return appends.map(({ stream, expectedVersion, events, actor }) =>
    events.map((event, index) => ({
      ...event,
      stream,
      version: expectedVersion + index + 1,
      position: ++position,
      at,
      actor: { id: actor.id, name: actor.name },
    })),
  );
}

export function rowOf({ position, stream, version, type, actor, at, data }: Recorded): object {
  const schema_version = schemaVersionOf(type);
  return { position, stream, version, type, schema_version, actor_id: actor.id, actor_name: actor.name, at, data };
}

export function receiptOf({ receipt, stream, expectedVersion, events }: Append): IdempotencyRecord | undefined {
  return receipt && { ...receipt, stream, version: expectedVersion + events.length };
}

export async function lockCounter(transaction: Transaction<Tables>): Promise<{ position: number; at: string }> {
  // A frozen writer must not keep the lock from the others.
  const { rows } = await sql<{ position: number; at: Date }>`
    with counter as materialized (select position from event_counter for update)
    select position, clock_timestamp() as at,
      set_config('idle_in_transaction_session_timeout', '10s', true), ${durably}
    from counter`.execute(transaction);
  if (!rows[0]) throw new Error('The table event_counter has lost its row');
  return { position: rows[0].position, at: rows[0].at.toISOString() };
}

interface Commit {
  admitted: Append[];
  events: Recorded[];
  ledger: GroupLedger;
  position: number;
  at: string;
}

async function write(transaction: Transaction<Tables>, commit: Commit): Promise<void> {
  const { admitted, ledger, position, at } = commit;
  const events = commit.events.map(rowOf);
  const receipts = admitted.flatMap((append) => (append.receipt ? { ...receiptOf(append), at } : []));
  const secrets = admitted.flatMap((append) => append.secrets ?? []);

  await dropClaims(transaction, ledger);
  await sql`
    with
      e as (insert into events select * from json_populate_recordset(null::events, ${JSON.stringify(events)})),
      c as (insert into claims select * from json_populate_recordset(null::claims, ${JSON.stringify(ledger.newClaims)})),
      r as (insert into receipts select * from json_populate_recordset(null::receipts, ${JSON.stringify(receipts)})),
      s as (insert into secrets select * from json_populate_recordset(null::secrets, ${JSON.stringify(secrets)})),
      p as (update event_counter set position = ${position})
    select pg_notify(${APPENDED_CHANNEL}, ${String(position)})`.execute(transaction);
}

export async function dropClaims(transaction: Transaction<Tables>, { droppedClaims }: GroupLedger): Promise<void> {
  if (droppedClaims.length === 0) return;
  await sql`
    delete from claims using json_populate_recordset(null::claims, ${JSON.stringify(droppedClaims)}) dropped
    where claims.scope = dropped.scope and claims.name = dropped.name`.execute(transaction);
}
