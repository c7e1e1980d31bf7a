import { once } from 'node:events';
import type { Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { sqlStateOf } from '@waypost/database';
import pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { BackupError, type TableEntry } from './backup-file';
import { backupLimits } from './limits';
import { createdBy, existingTables, quoted, type Scripts, splitScripts } from './schema';

const lockTimeoutMs = 500;
const lockNotAvailable = '55P03';
const deadlock = '40P01';

/**
 * Replaces the tables of an empty installation in one transaction: it creates them as they were at the backup, fills
 * them, and runs the later migrations. Running apps wait for that, and see all of it or none.
 */
export class TableLoader {
  private copying: { stream: Writable; done: Promise<void> } | undefined;

  private constructor(
    private readonly client: pg.Client,
    private readonly tables: string[],
    private readonly pendingScripts: string[],
  ) {}

  /** The database must have had all of `scripts`. */
  static async begin(client: pg.Client, scripts: Scripts, migrations: string[]): Promise<TableLoader> {
    const { appliedScripts, pendingScripts } = splitScripts(scripts, migrations, 'The backup');
    const all = Object.values(scripts);
    const present = await existingTables(client, all);
    await beginLocked(client, present);
    await requireEmpty(client);
    await client.query(`set local synchronous_commit = on; drop table ${quoted(present)}`);
    for (const kind of ['function', 'type'] as const) {
      for (const name of createdBy(all, kind)) await client.query(`drop ${kind} if exists ${quoted([name])}`);
    }
    for (const script of appliedScripts) await client.query(script);
    return new TableLoader(client, await existingTables(client, appliedScripts), pendingScripts);
  }

  async beginTable({ name, columns, partitions, sequences }: TableEntry): Promise<void> {
    await this.endTable();
    if (!this.tables.includes(name)) throw new BackupError(`The backup is damaged: ${name} is no table of Waypost`);
    const table = quoted([name]);
    // Migrations seed some tables with a row. The check is for the log, which refuses even a delete of no rows.
    if ((await this.client.query(`select from ${table} limit 1`)).rowCount)
      await this.client.query(`delete from ${table}`);
    for (const { name: partition, from, to } of partitions) {
      const bound = `for values from (${pg.escapeLiteral(from)}) to (${pg.escapeLiteral(to)})`;
      await this.client.query(`create table ${quoted([partition])} partition of ${table} ${bound}`);
    }
    for (const [column, last] of Object.entries(sequences)) {
      await this.client.query('select setval(pg_get_serial_sequence($1, $2), $3)', [name, column, last]);
    }
    const stream = this.client.query(copyFrom(`copy ${table} (${quoted(columns)}) from stdin`));
    this.copying = { stream, done: finished(stream) };
    this.copying.done.catch(() => undefined); // thrown by whichever call comes next
  }

  async addRows(text: string): Promise<void> {
    if (!this.copying) throw new BackupError('The backup is damaged: it has rows of no table');
    const { stream, done } = this.copying;
    if (stream.errored) await done;
    if (!stream.write(text)) await once(stream, 'drain');
  }

  async migrate(): Promise<void> {
    await this.endTable();
    await this.client.query(`analyze ${quoted(this.tables)}`);
    for (const script of this.pendingScripts) await this.client.query(script);
  }

  async commit(): Promise<void> {
    await this.client.query('commit');
  }

  private async endTable(): Promise<void> {
    this.copying?.stream.end();
    await this.copying?.done;
    this.copying = undefined;
  }
}

export async function requireEmpty(client: pg.Client): Promise<void> {
  if (!(await client.query(`select where to_regclass('events') is not null`)).rowCount) return;
  const { rows } = await client.query<{ position: number }>('select position from event_counter where position > 0');
  if (!rows[0]) return;
  throw new BackupError(
    `This installation is not empty: its log has reached event ${rows[0].position}. ` +
      'Restore into a new data folder or a new database',
  );
}

/** The apps lock tables in other orders. Timing out before PostgreSQL's deadlock check keeps it from aborting their queries. */
async function beginLocked(client: pg.Client, tables: string[]): Promise<void> {
  for (let waitedMs = 0; waitedMs < backupLimits.lockWaitMs; waitedMs += lockTimeoutMs) {
    try {
      await client.query(
        `begin; set local lock_timeout = '${lockTimeoutMs}ms'; lock ${quoted(tables)}; set local lock_timeout = 0`,
      );
      return;
    } catch (error) {
      if (![lockNotAvailable, deadlock].includes(sqlStateOf(error) ?? '')) throw error;
      await client.query('rollback');
    }
  }
  throw new BackupError("Something else keeps a lock on Waypost's tables");
}
