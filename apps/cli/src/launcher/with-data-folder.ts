import type { Settings } from '@waypost/settings';
import type { PrepareOptions } from '../servers/embedded-server';
import { preparePostgres } from '../servers/postgres';
import { prepareRedis } from '../servers/redis';
import { openDataFolder } from './data-folder';
import { lockDataFolder } from './folder-lock';
import { stopOrphans } from './orphans';
import { PidFiles } from './pid-files';
import { Supervisor } from './supervisor';

export type ServerUrls = Record<'DATABASE_URL' | 'REDIS_URL', string>;

export interface LockedFolder {
  path: string;
  supervisor: Supervisor;
  /** Starts the embedded servers that the settings do not replace. `onStart` is told the name of each. */
  startServers: (progress: PrepareOptions['progress'], onStart?: (title: string) => void) => Promise<ServerUrls>;
}

/** Locks the data folder while `work` runs. It first stops what an earlier run left, and last what `work` started. */
export async function withDataFolder<T>(
  settings: Settings,
  signal: AbortSignal,
  work: (folder: LockedFolder) => Promise<T>,
): Promise<T> {
  const path = openDataFolder(settings);
  const unlock = await lockDataFolder(path);
  const pidFiles = new PidFiles(path);
  const supervisor = new Supervisor(signal, pidFiles);
  const startServers: LockedFolder['startServers'] = async (progress, onStart) => {
    const start = async (title: string, prepare: typeof prepareRedis): Promise<string> => {
      signal.throwIfAborted();
      onStart?.(title);
      const { url, program } = await prepare(path, { progress, signal });
      await supervisor.start(program);
      return url;
    };
    return {
      REDIS_URL: settings.REDIS_URL ?? (await start('Redis', prepareRedis)),
      DATABASE_URL: settings.DATABASE_URL ?? (await start('PostgreSQL', preparePostgres)),
    };
  };
  try {
    await stopOrphans(pidFiles);
    return await work({ path, supervisor, startServers });
  } finally {
    await supervisor.stop();
    unlock();
  }
}
