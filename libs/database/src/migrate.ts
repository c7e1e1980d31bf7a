import { StartupError } from '@waypost/settings';
import { type Migration, Migrator, sql } from 'kysely';
import { Database } from './database';
import { requireKnownEvents } from './known-events';
import { eventLog } from './migrations/001-event-log';
import { linkList } from './migrations/002-link-list';
import { clicks } from './migrations/003-clicks';
import { access } from './migrations/004-access';
import { linkChecks } from './migrations/005-link-checks';
import { webhooks } from './migrations/006-webhooks';
import { imports } from './migrations/007-imports';
import { searchStatistics } from './migrations/008-search-statistics';
import { verifications } from './migrations/009-verifications';

/** A released migration is never edited or removed: add another. */
export const migrationScripts: Record<string, string> = {
  '001-event-log': eventLog,
  '002-link-list': linkList,
  '003-clicks': clicks,
  '004-access': access,
  '005-link-checks': linkChecks,
  '006-webhooks': webhooks,
  '007-imports': imports,
  '008-search-statistics': searchStatistics,
  '009-verifications': verifications,
};

/** Brings the schema up to date in one transaction. Kysely holds an advisory lock, so any number of apps may try at once. */
export async function migrate(url: string): Promise<void> {
  const database = new Database(url, 0);
  try {
    await requireUtf8(database);
    const migrations: Record<string, Migration> = {};
    for (const [name, script] of Object.entries(migrationScripts)) {
      const up: Migration['up'] = async (transaction) => {
        await sql.raw(script).execute(transaction);
      };
      migrations[name] = { up };
    }
    const migrator = new Migrator({
      db: database,
      provider: { getMigrations: () => Promise.resolve(migrations) },
      migrationTableName: 'migrations',
      migrationLockTableName: 'migrations_lock',
    });
    const { error } = await migrator.migrateToLatest();
    if (!(error instanceof Error)) return await requireKnownEvents(database);
    if (!error.message.startsWith('corrupted migrations')) throw error;
    throw new StartupError('The database was written by a newer Waypost. Run that release, or a later one');
  } finally {
    await database.destroy();
  }
}

async function requireUtf8(database: Database): Promise<void> {
  const { rows } = await sql<{ server_encoding: string }>`show server_encoding`.execute(database);
  const encoding = rows[0]?.server_encoding ?? 'unknown';
  if (encoding !== 'UTF8')
    throw new StartupError(`DATABASE_URL must name a UTF8 database, but this one is ${encoding}`);
}
