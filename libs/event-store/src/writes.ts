import type { Tables } from '@waypost/database';
import { type RawBuilder, sql, type Transaction } from 'kysely';

/** A part of a WITH list. */
export type Clause = RawBuilder<unknown>;

/**
 * What a reader makes of a batch of the log. Clauses share one statement with the checkpoint's move, which saves a reader
 * that commands wait for most of its round trips. Each must change nothing unless `allowed` holds.
 */
export type Writes =
  ((transaction: Transaction<Tables>) => Promise<void>) | { clauses(allowed: RawBuilder<boolean>): Clause[] };

/** Makes writes by themselves, for a caller that holds the checkpoint still. */
export async function applyWrites(transaction: Transaction<Tables>, writes: Writes): Promise<void> {
  if (typeof writes === 'function') await writes(transaction);
  else await sql`with ${sql.join(writes.clauses(sql`true`))} select`.execute(transaction);
}
