import pg from 'pg';
import { eventually } from './eventually';
import type { Platform } from './platform';

/** Runs `work` while every statement that needs the table has to wait. */
export async function whileLocked(platform: Platform, table: string, work: () => Promise<void>): Promise<void> {
  const connection = new pg.Client(platform.databaseUrl);
  await connection.connect();
  await connection.query(`begin; lock table ${table}`);
  await work().finally(() => connection.end());
}

/** Waits until at least `count` statements wait for the lock on the table. */
export function expectBlocked(platform: Platform, table: string, count: number): Promise<void> {
  const blocked = 'select from pg_locks where relation = $1::regclass and not granted';
  return eventually(
    async () => expect((await platform.sql(blocked, [table])).length).toBeGreaterThanOrEqual(count),
    90_000,
  );
}
