import { connectionOptions } from '@waypost/database';
import pg from 'pg';
import { fromNewerRelease } from './backup-file';

export type Scripts = Record<string, string>;

/** A connection on which values are spelled the same whatever the server's settings, and nothing times out. */
export async function connect(url: string): Promise<pg.Client> {
  const client = new pg.Client({ ...connectionOptions, connectionString: url });
  client.on('error', () => undefined); // the query that meets a lost connection fails
  await client.connect();
  await client.query(`
    set timezone = 'UTC'; set datestyle = 'ISO, MDY'; set intervalstyle = 'postgres'; set extra_float_digits = 3;
    set statement_timeout = 0; set idle_in_transaction_session_timeout = 0`);
  return client;
}

/** Splits the migration scripts into those that `applied` names and the later ones. */
export function splitScripts(
  scripts: Scripts,
  applied: string[],
  what: string,
): { appliedScripts: string[]; pendingScripts: string[] } {
  const [names, texts] = [Object.keys(scripts), Object.values(scripts)];
  if (applied.some((name, index) => name !== names[index])) throw fromNewerRelease(what);
  return { appliedScripts: texts.slice(0, applied.length), pendingScripts: texts.slice(applied.length) };
}

/**
 * The names that some migrations create, in order. They come from the scripts rather than the catalogue, because the
 * database may also hold other programs' tables, which are neither backed up nor replaced.
 */
export function createdBy(scripts: string[], kind: 'table' | 'function' | 'type'): string[] {
  const creation = new RegExp(`^\\s*create (?:unlogged |or replace )?${kind} (?:if not exists )?(\\w+)`, 'gim');
  return [...new Set(scripts.flatMap((script) => [...script.matchAll(creation)].flatMap(([, name]) => name ?? [])))];
}

/** The tables that the scripts create, except those that a later migration has dropped. */
export async function existingTables(client: pg.Client, scripts: string[]): Promise<string[]> {
  const { rows } = await client.query<{ name: string }>(
    'select name from unnest($1::text[]) with ordinality t (name, n) where to_regclass(name) is not null order by n',
    [createdBy(scripts, 'table')],
  );
  return rows.map((row) => row.name);
}

export function quoted(names: string[]): string {
  return names.map(pg.escapeIdentifier).join(', ');
}
