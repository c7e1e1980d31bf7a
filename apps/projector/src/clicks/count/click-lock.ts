import type { Database } from '@waypost/database';
import { sql } from 'kysely';
import { type Locked, lockingTransaction } from '../../coordination/locking-transaction';
import { projectorLimits } from '../../limits';

/** Runs `work` in the only transaction that may change clicks and rollups. `head` is the newest click's position. */
export function withClickLock<T>(database: Database, work: (locked: Locked, head: number) => Promise<T>): Promise<T> {
  const lockAndWork = async (transaction: Locked): Promise<T> => {
    // JIT compilation of the counting statements costs more than it saves.
    const jitOff = sql`set_config('jit', 'off', true)`.as('jit');
    const counter = transaction.selectFrom('click_counter').select(['position', jitOff]).forUpdate();
    return work(transaction, (await counter.executeTakeFirstOrThrow()).position);
  };
  return lockingTransaction(database, lockAndWork, projectorLimits.countingIdleTimeoutMs);
}
