import type { Tables } from '@waypost/database';
import { type Kysely, sql, type Transaction } from 'kysely';
import { projectorLimits } from '../limits';

export type Locked = Transaction<Tables>;

/** For work that locks rows. PostgreSQL ends the transaction if it goes idle, so a frozen projector blocks no other. */
export function lockingTransaction<T>(
  database: Kysely<Tables>,
  work: (transaction: Locked) => Promise<T>,
  idleTimeoutMs: number = projectorLimits.lockIdleTimeoutMs,
): Promise<T> {
  return database.transaction().execute(async (transaction) => {
    await sql`set local idle_in_transaction_session_timeout = ${sql.lit(idleTimeoutMs)}`.execute(transaction);
    return work(transaction);
  });
}
