import { type Database, textArray, sqlStateOf, type Tables } from '@waypost/database';
import { type Actor, type AnyEvent, schemaVersionOf } from '@waypost/domain';
import { sql, type Transaction } from 'kysely';
import { type AppendOptions, type HeldClaim, ConcurrencyConflict } from './append';
import { APPENDED_CHANNEL, dropClaims, lockCounter } from './commit-group';
import { GroupLedger } from './group-ledger';

/** Thousands of new streams, stored all or not at all. */
export interface Bulk extends Pick<AppendOptions, 'releases' | 'unchanged' | 'unclaimed'> {
  actor: Actor;
  streams: { stream: string; events: AnyEvent[] }[];
  /** Each must be free, or among the releases. */
  claims: HeldClaim[];
}

/** Further writes of the same transaction. They get the position of its last event. */
export type Alongside = (transaction: Transaction<Tables>, position: number) => Promise<void>;

const uniqueViolation = '23505';

/**
 * Unlike a group, a bulk has no neighbours to spare, so its streams and claims are not read first: the unique
 * constraints judge them. Its text is made before the counter is locked, as other writers wait for that.
 */
export async function commitBulk(database: Database, bulk: Bulk, alongside: Alongside): Promise<void> {
  const { actor, claims, releases, unchanged, unclaimed } = bulk;
  const events = bulk.streams.flatMap(({ stream, events }) =>
    events.map(({ type, data }, index) => ({ stream, version: index + 1, type, data })),
  );
  const eventColumns = sql`
    ${textArray(events, (event) => event.stream)}, ${textArray(events, (event) => event.version)}::integer[],
    ${textArray(events, (event) => event.type)}, ${textArray(events, (event) => schemaVersionOf(event.type))}::smallint[],
    ${textArray(events, (event) => JSON.stringify(event.data))}`;
  const claimColumns = sql.join(
    (['scope', 'name', 'stream'] as const).map((part) => textArray(claims, (c) => c[part])),
  );
  const preconditions = { stream: '', expectedVersion: 0, events: [], actor, releases, unchanged, unclaimed };

  try {
    await database.transaction().execute(async (transaction) => {
      const { position: head, at } = await lockCounter(transaction);
      const ledger = await GroupLedger.read(transaction, [preconditions]);
      const refusal = ledger.admit(preconditions);
      if (refusal) throw refusal;
      await alongside(transaction, head + events.length);
      await dropClaims(transaction, ledger);
      await sql`
        with
          e as (
            insert into events (position, stream, version, type, schema_version, actor_id, actor_name, at, data)
            select ${head} + n, stream, version, type, schema_version, ${actor.id}, ${actor.name}, ${at}, data::jsonb
            from unnest(${eventColumns}) with ordinality given (stream, version, type, schema_version, data, n)
          ),
          c as (insert into claims (scope, name, stream) select * from unnest(${claimColumns})),
          p as (update event_counter set position = ${head + events.length})
        select pg_notify(${APPENDED_CHANNEL}, '')`.execute(transaction);
    });
  } catch (error) {
    throw sqlStateOf(error) === uniqueViolation ? new ConcurrencyConflict('One of the claims has been taken') : error;
  }
}
