import { existsSync, writeFileSync } from 'node:fs';
import { totalmem } from 'node:os';
import { join } from 'node:path';
import { StartupError } from '@waypost/settings';
import { readIfPresent } from '../files/private-files';
import { type EmbeddedServer, loadOrCreateUrl, type PrepareOptions } from './embedded-server';
import { accessTo } from './postgres-access';
import { postgresBinaries } from './postgres-binaries';
import { createCluster } from './postgres-cluster';

/** Prepares a PostgreSQL that keeps everything in `dataFolder`, without starting it. */
export async function preparePostgres(dataFolder: string, { progress }: PrepareOptions = {}): Promise<EmbeddedServer> {
  const folder = join(dataFolder, 'postgres');
  const urlFile = join(dataFolder, 'postgres-url');
  if (existsSync(folder) && !existsSync(urlFile)) {
    throw new StartupError(`${urlFile} is missing: it holds the password of the database in ${folder}`);
  }
  const binaries = await postgresBinaries();
  const url = await loadOrCreateUrl(urlFile, 'postgres://waypost@127.0.0.1/postgres');
  if (!existsSync(folder)) {
    progress?.('Creating the database');
    await createCluster(folder, binaries, url);
  }
  const { path, options } = accessTo(folder);
  const settings = [
    'listen_addresses=127.0.0.1',
    `port=${url.port}`,
    'unix_socket_directories=',
    // The indexes of a million links outgrow the defaults. Only the memory that is used is taken.
    `shared_buffers=${sharedBuffersMb()}MB`,
    'max_wal_size=2GB',
    // Statements and details quote stored values, which do not belong in a log.
    'log_min_error_statement=panic',
    'log_error_verbosity=terse',
    'log_line_prefix=',
  ];
  return {
    url: url.href,
    program: {
      name: 'postgres',
      command: join(binaries, 'postgres'),
      args: ['-D', path, ...settings.flatMap((setting) => ['-c', setting])],
      options,
      stopSignal: 'SIGINT', // SIGTERM would wait for every client to leave
      serverLog: { ready: /database system is ready to accept connections/, warning: /^(WARNING|FATAL|PANIC):/ },
      beforeStart: () => takeOverLockFile(join(folder, 'postmaster.pid')),
    },
  };
}

/** A sixteenth of the memory that this process may use, within bounds. */
function sharedBuffersMb(): number {
  const bytes = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.min(Math.max(Math.floor(bytes / 16 / 2 ** 20), 128), 1024);
}

/**
 * PostgreSQL will not start while any process has the pid in a lock file left by a crash, unless that is its parent.
 * Deleting the file would also skip its check that no process of the old server still uses the data.
 */
function takeOverLockFile(file: string): void {
  const text = readIfPresent(file);
  if (text !== undefined) writeFileSync(file, text.replace(/^.*/, String(process.pid)));
}
