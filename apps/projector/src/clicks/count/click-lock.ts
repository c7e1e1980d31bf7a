import type { Database, Tables } from '@waypost/database';
import { sql, type Transaction } from 'kysely';

export type Locked = Transaction<Tables>;

/** Runs `work` in the only transaction that may change clicks and rollups. `head` is the newest click's position. */
export function withClickLock<T>(database: Database, work: (locked: Locked, head: number) => Promise<T>): Promise<T> {
  return database.transaction().execute(async (transaction) => {
    // A frozen projector must not keep the lock from the others. Compiling these statements costs more than it saves.
    await sql`set local idle_in_transaction_session_timeout = '20s'; set local jit = off`.execute(transaction);
    const counter = transaction.selectFrom('click_counter').select('position').forUpdate();
    return work(transaction, (await counter.executeTakeFirstOrThrow()).position);
  });
}
