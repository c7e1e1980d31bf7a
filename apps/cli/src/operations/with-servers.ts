import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Settings } from '@waypost/settings';
import { readIfPresent } from '../files/private-files';
import { dataFolderPath, runningInstance } from '../files/running-instance';
import { refuseNewerDataFolder } from '../launcher/data-format';
import { PidFiles } from '../launcher/pid-files';
import { type ServerUrls, withDataFolder } from '../launcher/with-data-folder';
import { exitCodes, Failure } from '../terminal/failure';
import { note } from '../terminal/output';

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
  return withDataFolder(options.settings, options.signal, async ({ startServers }) => work(await startServers(note)));
}
