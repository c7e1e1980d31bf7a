import { setTimeout as sleep } from 'node:timers/promises';
import { ClickStream, type StreamEntry } from '@waypost/click-stream';
import { migrationScripts } from '@waypost/database';
import { ClickQuota } from '@waypost/route-store';
import type { BackupContext } from './backup-context';
import { type Entry, writeBackupFile } from './backup-file';
import { beginSnapshot, dumpTable } from './dump-tables';
import { backupLimits } from './limits';

const pollMs = 100;

export async function backUp(path: string, context: BackupContext): Promise<string> {
  const { client, redis, progress, warn } = context;
  const withRedis = redis.status === 'ready';
  if (withRedis) await awaitClicks(context);
  else warn('Redis cannot be reached, so the backup lacks the clicks that wait there and the maxClicks counters');

  const { header, tables } = await beginSnapshot(client, migrationScripts);
  async function* entries(): AsyncGenerator<Entry> {
    for (const [index, table] of tables.entries()) {
      progress(`Backing up ${table}`, index / tables.length);
      yield* dumpTable(client, table);
    }
    if (!withRedis) return;
    for await (const counts of new ClickQuota(redis).counts()) yield { kind: 'spent-clicks', counts };
  }
  await writeBackupFile(path, header, entries());
  return `Backed up ${header.position} events`;
}

/** Clicks in Redis hold full IP addresses, so they must not go into a file. This waits for them to be counted. */
async function awaitClicks({ redis, progress, warn }: BackupContext): Promise<void> {
  const startedAt = Date.now();
  const streams = await ClickStream.inUse(redis);
  const oldest = async (): Promise<StreamEntry[]> => (await Promise.all(streams.map((one) => one.oldest(1)))).flat();
  // An entry's id begins with the time at which it was written.
  while ((await oldest()).some(({ entryId }) => Number.parseInt(entryId) <= startedAt)) {
    if (Date.now() - startedAt > backupLimits.clickWaitMs) {
      warn(
        `${(await new ClickStream(redis).backlog()).waiting} clicks wait in Redis for the projector, and are not in the backup`,
      );
      return;
    }
    progress('Waiting for clicks to be counted');
    await sleep(pollMs);
  }
}
