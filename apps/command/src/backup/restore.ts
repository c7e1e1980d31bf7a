import { stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { isKnownEvent, migrate, migrationScripts } from '@waypost/database';
import { ClickQuota, RouteWriter, SHARDS } from '@waypost/route-store';
import { BackupError, type Entry, fromNewerRelease, type Header, readBackupFile } from './backup-file';
import { splitScripts } from './schema';
import { requireEmpty, TableLoader } from './table-loader';
import type { Workbench } from './workbench';

const projectorPatienceMs = 10_000;
const pollMs = 100;

export async function restore(path: string, bench: Workbench): Promise<string> {
  const { client, databaseUrl, redis, progress } = bench;
  const { size } = await stat(path);
  const read = (step: string): AsyncIterable<Header | Entry> =>
    readBackupFile(path, (bytes) => progress(step, bytes / size));

  // All that can be refused is refused before anything is written or locked.
  await requireEmpty(client);
  const { migrations, position, createdAt } = await check(read('Checking the backup'));
  if (redis.status !== 'ready') throw new BackupError('Redis cannot be reached');
  const running = await appsAreConnected(bench);

  await migrate(databaseUrl);
  const loader = await TableLoader.begin(client, migrationScripts, migrations);
  for await (const entry of read('Restoring')) {
    if (entry.kind === 'table') await loader.beginTable(entry);
    if (entry.kind === 'rows') await loader.addRows(entry.text);
    if (entry.kind === 'spent-clicks') await new ClickQuota(redis).seed(entry.counts);
  }
  progress('Migrating');
  await loader.migrate();
  // Routes that merely caught up would answer 404, or with old destinations, on the way. Without any, the answer is 503.
  await Promise.all(SHARDS.map((shard) => new RouteWriter(redis).discard(shard)));
  await loader.commit();

  const restored = `Restored ${position} events from the backup of ${createdAt}`;
  const live = running && (await routesFill(bench, position).catch(() => false));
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

async function appsAreConnected({ client }: Workbench): Promise<boolean> {
  const { rowCount } = await client.query(`
    select from pg_stat_activity
    where datname = current_database() and application_name = 'waypost' and pid <> pg_backend_pid()`);
  return Boolean(rowCount);
}

/** Waits for as long as a projector is seen to work on them. */
export async function routesFill({ redis, progress }: Workbench, head: number): Promise<boolean> {
  const writer = new RouteWriter(redis);
  for (let last = -1, movedAt = performance.now(); performance.now() - movedAt < projectorPatienceMs;) {
    const shards = await writer.inspectAll();
    if (shards.every(({ live = -1 }) => live >= head)) return true;
    const position = Math.min(...shards.map(({ live, next }) => next ?? live ?? 0));
    if (position !== last) [last, movedAt] = [position, performance.now()];
    progress('Filling the routes', position / head);
    await sleep(pollMs);
  }
  return false;
}
