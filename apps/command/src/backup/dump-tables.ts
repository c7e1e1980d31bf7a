import type pg from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import { BackupError, type Entry, type Header, type TableEntry } from './backup-file';
import { existingTables, quoted, type Scripts, splitScripts } from './schema';

/** Salts must not outlive their day, and a session that was ended must not come back. */
const excludedTables = ['visitor_salts', 'sessions', 'verifications'];

const rangeBound = /^FOR VALUES FROM \('([^']*)'\) TO \('([^']*)'\)$/;

/** Begins the snapshot from which all tables are read. It does not block writers. */
export async function beginSnapshot(
  client: pg.Client,
  scripts: Scripts,
): Promise<{ header: Header; tables: string[] }> {
  const migrations = await appliedMigrations(client);
  const { appliedScripts } = splitScripts(scripts, migrations, 'The database');
  const tables = (await existingTables(client, appliedScripts)).filter((table) => !excludedTables.includes(table));
  // The locks come before the snapshot, so that retention cannot drop a partition that the snapshot needs.
  await client.query(`begin isolation level repeatable read read only; lock ${quoted(tables)} in access share mode`);
  if ((await appliedMigrations(client)).length !== migrations.length) {
    throw new BackupError('The database was migrated just now. Try again');
  }
  const { rows } = await client.query<{ type: string; version: number; position: number }>(
    'select type, max(schema_version) as version, max(position) as position from events group by type',
  );
  const events = Object.fromEntries(rows.map(({ type, version }) => [type, version]));
  const position = Math.max(0, ...rows.map((row) => row.position));
  return { header: { kind: 'header', createdAt: new Date().toISOString(), migrations, events, position }, tables };
}

export async function* dumpTable(client: pg.Client, name: string): AsyncGenerator<Entry> {
  const table = await describeTable(client, name);
  yield table;
  const rows = client.query(copyTo(`copy (select ${quoted(table.columns)} from ${quoted([name])}) to stdout`));
  for await (const text of rows.setEncoding('utf8') as AsyncIterable<string>) {
    for (const [piece] of text.matchAll(/.{1,65536}/gsu)) yield { kind: 'rows', text: piece };
  }
}

async function appliedMigrations(client: pg.Client): Promise<string[]> {
  const { rowCount } = await client.query(`select where to_regclass('migrations') is not null`);
  const rows = rowCount ? (await client.query<{ name: string }>('select name from migrations order by name')).rows : [];
  if (rows.length === 0) throw new BackupError('Waypost has never run on this database: there is nothing to back up');
  return rows.map((row) => row.name);
}

async function describeTable(client: pg.Client, name: string): Promise<TableEntry> {
  const columns = await client.query<{ name: string; last: string | null }>(
    `select attname as name, pg_sequence_last_value(pg_get_serial_sequence($1, attname))::text as last from pg_attribute
     where attrelid = to_regclass($1) and attnum > 0 and not attisdropped and attgenerated = '' order by attnum`,
    [name],
  );
  const partitions = await client.query<{ name: string; bound: string }>(
    `select relname as name, pg_get_expr(relpartbound, oid) as bound from pg_inherits join pg_class on oid = inhrelid
     where inhparent = to_regclass($1) order by relname`,
    [name],
  );
  return {
    kind: 'table',
    name,
    columns: columns.rows.map((column) => column.name),
    partitions: partitions.rows.map((partition) => {
      const [, from, to] = rangeBound.exec(partition.bound) ?? [];
      if (!from || !to) throw new BackupError(`The partition ${partition.name} is not one that Waypost made`);
      return { name: partition.name, from, to };
    }),
    sequences: Object.fromEntries(columns.rows.flatMap(({ name, last }) => (last === null ? [] : [[name, last]]))),
  };
}
