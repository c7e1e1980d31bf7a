import { Injectable } from '@nestjs/common';
import { Database, type Tables } from '@waypost/database';
import { sql, type Transaction } from 'kysely';

export const LINK_LIST = 'link-list';

/** Takes the row's lock from a reader that froze. An update that loses a race changes nothing, yet holds that lock too. */
const limitIdling = sql`set_config('idle_in_transaction_session_timeout', '5s', true)`;

/** The channel on which a reader announces each new checkpoint. */
export function checkpointChannel(name: string): string {
  return `waypost_checkpoint_${name}`;
}

/** How far each reader that keeps its results in PostgreSQL has got in the log. */
@Injectable()
export class Checkpoints {
  constructor(private readonly database: Database) {}

  async read(name: string): Promise<number> {
    const query = this.database.selectFrom('checkpoints').select('position').where('name', '=', name);
    return (await query.executeTakeFirst())?.position ?? 0;
  }

  /** Moves a checkpoint together with the work it stands for. Gives false, and does nothing, if someone else has moved it from `from`. */
  advance(
    name: string,
    from: number,
    to: number,
    work?: (transaction: Transaction<Tables>) => Promise<void>,
  ): Promise<boolean> {
    return this.database.transaction().execute(async (transaction) => {
      if (from === 0) {
        await sql`
          with added as (insert into checkpoints values (${name}, 0) on conflict do nothing)
          select ${limitIdling}`.execute(transaction);
      }
      const { rows } = await sql<{ moved: boolean }>`
        with moved as (
          update checkpoints set position = ${to} where name = ${name} and position = ${from}
          returning pg_notify(${checkpointChannel(name)}, position::text) as told)
        select count(told) > 0 as moved, ${limitIdling} from moved`.execute(transaction);
      if (!rows[0]?.moved) return false;
      await work?.(transaction);
      return true;
    });
  }
}
