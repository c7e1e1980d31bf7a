import type { Database, Tables } from '@waypost/database';
import type { Recorded } from '@waypost/domain';
import { type Kysely, sql } from 'kysely';
import type { Append, InTransaction } from './append';
import { eventStoreLimits } from './limits';
import { eventsOf, expectedState, type NewEvent, planWrite, type WritePlan } from './write-plan';
import { writeStatement } from './write-statement';

/** The events of an append as they were stored, or the reason why it was refused. */
export type Outcome = Recorded[] | Error;

/**
 * Stores a group of appends in one transaction, and returns the outcome of each.
 *
 * The write is planned for the state that the appends expect, so the usual group takes a single statement. If the
 * store is in another state, the statement returns that state instead of writing. The write is then planned again and
 * repeated under the lock, where no other writer can get in between.
 */
export async function commit(database: Database, appends: Append[], inTransaction?: InTransaction): Promise<Outcome[]> {
  let plan = planWrite(appends, expectedState(appends));
  let statement = writeStatement(appends, plan);

  async function tryWrite(connection: Kysely<Tables>): Promise<Outcome[] | undefined> {
    const [result] = (await statement.execute(connection)).rows;
    if (!result) throw new Error('The write statement returned no row');
    if (result.head !== null) return outcomesOf(appends, plan, result.head, result.at.toISOString());
    plan = planWrite(appends, result.state);
    if (plan.accepted.length === 0) return plan.refusals.filter((refusal) => refusal !== undefined);
    statement = writeStatement(appends, plan);
    return undefined;
  }

  return (
    (inTransaction ? undefined : await tryWrite(database)) ??
    database.transaction().execute(async (transaction) => {
      await lockLog(transaction);
      const outcomes = (await tryWrite(transaction)) ?? (await tryWrite(transaction));
      if (!outcomes) throw new Error('The store changed while the log was locked');
      const last = outcomes.flatMap((outcome) => (outcome instanceof Error ? [] : outcome)).at(-1);
      if (last) await inTransaction?.(transaction, last.position);
      return outcomes;
    })
  );
}

/** The timeout takes the lock from a process that freezes while it holds it. */
async function lockLog(transaction: Kysely<Tables>): Promise<void> {
  const { rows } = await sql`
    select set_config('idle_in_transaction_session_timeout', ${eventStoreLimits.writerPauseMs}, true)
    from event_counter for update`.execute(transaction);
  if (rows.length === 0) throw new Error('The table event_counter has lost its row');
}

function outcomesOf(appends: Append[], { refusals }: WritePlan, head: number, at: string): Outcome[] {
  let position = head;
  const record = (event: NewEvent): Recorded => Object.assign(event, { position: ++position, at });
  return appends.map((append, index) => refusals[index] ?? eventsOf(append).map(record));
}
