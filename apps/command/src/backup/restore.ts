import { stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { isKnownEvent, migrate, migrationScripts } from '@waypost/database';
import { ClickQuota, RouteWriter, SHARDS } from '@waypost/route-store';
import type { BackupContext } from './backup-context';
import { BackupError, type Entry, fromNewerRelease, type Header, readBackupFile } from './backup-file';
import { backupLimits } from './limits';
import { splitScripts } from './schema';
import { requireEmpty, TableLoader } from './table-loader';

const pollMs = 100;

export async function restore(path: string, context: BackupContext): Promise<string> {
  const { client, databaseUrl, redis, progress } = context;
  const { size } = await stat(path);
  const read = (step: string): AsyncIterable<Header | Entry> =>
    readBackupFile(path, (bytes) => progress(step, bytes / size));

  // Every check comes before anything is written or locked.
  await requireEmpty(client);
  const { migrations, position, createdAt } = await check(read('Checking the backup'));
  if (redis.status !== 'ready') throw new BackupError('Redis cannot be reached');
  const running = await appsAreConnected(context);

  await migrate(databaseUrl);
  const loader = await TableLoader.begin(client, migrationScripts, migrations);
  for await (const entry of read('Restoring')) {
    if (entry.kind === 'table') await loader.beginTable(entry);
    if (entry.kind === 'rows') await loader.addRows(entry.text);
    if (entry.kind === 'spent-clicks') await new ClickQuota(redis).seed(entry.counts);
  }
  progress('Migrating');
  await loader.migrate();
  // Old routes would answer 404 or stale destinations while they catch up. Without routes, the answer is 503.
  await Promise.all(SHARDS.map((shard) => new RouteWriter(redis).discard(shard)));
  await loader.commit();

  const restored = `Restored ${position} events from the backup of ${createdAt}`;
  const live = running && (await routesFill(context, position).catch(() => false));
  return live ? restored : `${restored}. The links go live once a projector runs`;
}

async function check(entries: AsyncIterable<Header | Entry>): Promise<Header> {
  let header: Header | undefined;
  for await (const entry of entries) {
    if (entry.kind !== 'header') continue;
    header = entry;
    splitScripts(migrationScripts, entry.migrations, 'The backup');
    for (const [type, version] of Object.entries(entry.events)) {
      if (!isKnownEvent(type, version)) throw fromNewerRelease('The backup');
    }
  }
  if (!header) throw new BackupError('The backup is damaged: it has no header');
  return header;
}

async function appsAreConnected({ client }: BackupContext): Promise<boolean> {
  const { rowCount } = await client.query(`
    select from pg_stat_activity
    where datname = current_database() and application_name = 'waypost' and pid <> pg_backend_pid()`);
  return Boolean(rowCount);
}

/** Waits until the routes have reached `head`. Returns false once they stop making progress. */
async function routesFill({ redis, progress }: BackupContext, head: number): Promise<boolean> {
  const writer = new RouteWriter(redis);
  for (let last = -1, movedAt = performance.now(); performance.now() - movedAt < backupLimits.projectorStallMs;) {
    const shards = await writer.inspectAll();
    if (shards.every(({ live = -1 }) => live >= head)) return true;
    const position = Math.min(...shards.map(({ live, next }) => next ?? live ?? 0));
    if (position !== last) [last, movedAt] = [position, performance.now()];
    progress('Filling the routes', position / head);
    await sleep(pollMs);
  }
  return false;
}
