import type { Tables } from '@waypost/database';
import { type RawBuilder, sql, type Transaction } from 'kysely';

/** One common table expression of a WITH list. */
export type Clause = RawBuilder<unknown>;

/**
 * What a reader writes for a batch of the log: a function that runs in the checkpoint's transaction, or clauses that join
 * the checkpoint's statement and so save round trips. A clause must change nothing unless `allowed` is true.
 */
export type Writes =
  ((transaction: Transaction<Tables>) => Promise<void>) | { clauses(allowed: RawBuilder<boolean>): Clause[] };

/** Makes the writes without moving a checkpoint, for a caller that has locked it. */
export async function applyWrites(transaction: Transaction<Tables>, writes: Writes): Promise<void> {
  if (typeof writes === 'function') await writes(transaction);
  else await sql`with ${sql.join(writes.clauses(sql`true`))} select`.execute(transaction);
}
