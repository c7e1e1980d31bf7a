import { Injectable } from '@nestjs/common';
import { Database, type Tables } from '@waypost/database';
import { type Kysely, sql } from 'kysely';
import { eventStoreLimits } from './limits';
import type { Clause, Writes } from './writes';

export const LINK_LIST = 'link-list';

/** Takes the row's lock from a frozen reader. Even an update that loses a race and changes nothing holds that lock. */
const idleTimeout = sql`set_config('idle_in_transaction_session_timeout', ${eventStoreLimits.readerPauseMs}, true)`;

/** The channel on which a reader announces each new checkpoint. */
export function checkpointChannel(name: string): string {
  return `waypost_checkpoint_${name}`;
}

/** The position in the log of each reader that keeps its results in PostgreSQL. */
@Injectable()
export class Checkpoints {
  constructor(private readonly database: Database) {}

  async read(name: string): Promise<number> {
    const query = this.database.selectFrom('checkpoints').select('position').where('name', '=', name);
    return (await query.executeTakeFirst())?.position ?? 0;
  }

  /** Moves a checkpoint together with its writes. Returns false, and does nothing, if it is no longer at `from`. */
  async advance(name: string, from: number, to: number, writes?: Writes): Promise<boolean> {
    if (from === 0)
      await sql`insert into checkpoints values (${name}, 0) on conflict do nothing`.execute(this.database);
    const move = async (connection: Kysely<Tables>, clauses: Clause[]): Promise<boolean> => {
      const moved = sql`moved as (
        update checkpoints set position = ${to} where name = ${name} and position = ${from}
        returning pg_notify(${checkpointChannel(name)}, position::text) as notified)`;
      const { rows } = await sql<{ moved: boolean }>`
        with ${sql.join([moved, ...clauses])}
        select count(notified) > 0 as moved, ${idleTimeout} from moved`.execute(connection);
      return rows[0]?.moved ?? false;
    };
    if (typeof writes !== 'function')
      return move(this.database, writes?.clauses(sql`exists (select from moved)`) ?? []);
    return this.database.transaction().execute(async (transaction) => {
      if (!(await move(transaction, []))) return false;
      await writes(transaction);
      return true;
    });
  }
}
