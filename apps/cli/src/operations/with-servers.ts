import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Settings } from '@waypost/settings';
import { exitCodes, Failure } from '../terminal/failure';
import { note } from '../terminal/output';
import { readIfPresent } from '../files/private-files';
import { dataFolderPath, runningInstance } from '../files/running-instance';
import { openDataFolder } from '../launcher/data-folder';
import { refuseNewerDataFolder } from '../launcher/data-format';
import { lockDataFolder } from '../launcher/folder-lock';
import { stopOrphans } from '../launcher/orphans';
import { PidFiles } from '../launcher/pid-files';
import { Supervisor } from '../launcher/supervisor';
import { preparePostgres } from '../servers/postgres';
import { prepareRedis } from '../servers/redis';

export type ServerUrls = Record<'DATABASE_URL' | 'REDIS_URL', string>;

interface ServerOptions {
  settings: Settings;
  /** Whether a database may be created where the data folder has none. */
  create: boolean;
  signal: AbortSignal;
}

/** Runs `work` on the servers that `waypost start` would use. Embedded ones are started if they are not running. */
export async function withServers<T>(options: ServerOptions, work: (urls: ServerUrls) => Promise<T>): Promise<T> {
  const { DATABASE_URL, REDIS_URL, WAYPOST_DATA_DIR } = options.settings;
  if (DATABASE_URL !== undefined && REDIS_URL !== undefined) return work({ DATABASE_URL, REDIS_URL });

  const folder = dataFolderPath(WAYPOST_DATA_DIR);
  // Checked here too, because running servers are used without a call to `openDataFolder`.
  refuseNewerDataFolder(folder);
  const pidFiles = new PidFiles(folder);
  const running = (name: string): string | undefined =>
    pidFiles.running(name) === undefined ? undefined : readIfPresent(join(folder, `${name}-url`))?.trim();
  const [database, redis] = [DATABASE_URL ?? running('postgres'), REDIS_URL ?? running('redis')];
  if (database !== undefined && redis !== undefined) return work({ DATABASE_URL: database, REDIS_URL: redis });

  if (runningInstance(folder)) {
    const name = database === undefined ? 'DATABASE_URL' : 'REDIS_URL';
    throw new Failure(`Waypost runs on ${folder} without that embedded server: set ${name}`, exitCodes.settings);
  }
  if (DATABASE_URL === undefined && !options.create && !existsSync(join(folder, 'postgres'))) {
    const advice = 'Set WAYPOST_DATA_DIR, or DATABASE_URL and REDIS_URL';
    throw new Failure(`There is no database in ${folder}. ${advice}`, exitCodes.settings);
  }
  return withOwnServers(options, work);
}

async function withOwnServers<T>(
  { settings, signal }: ServerOptions,
  work: (urls: ServerUrls) => Promise<T>,
): Promise<T> {
  const folder = openDataFolder(settings);
  const unlock = await lockDataFolder(folder);
  const pidFiles = new PidFiles(folder);
  const supervisor = new Supervisor(signal, pidFiles);
  const start = async (prepare: typeof prepareRedis): Promise<string> => {
    const server = await prepare(folder, { progress: note, signal });
    await supervisor.start(server.program);
    return server.url;
  };
  try {
    await stopOrphans(pidFiles);
    return await work({
      REDIS_URL: settings.REDIS_URL ?? (await start(prepareRedis)),
      DATABASE_URL: settings.DATABASE_URL ?? (await start(preparePostgres)),
    });
  } finally {
    await supervisor.stop();
    unlock();
  }
}
