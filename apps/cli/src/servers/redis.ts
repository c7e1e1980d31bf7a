import { join } from 'node:path';
import { makePrivateFolder, writePrivateFile } from '../files/private-files';
import { type EmbeddedServer, loadOrCreateUrl, type PrepareOptions } from './embedded-server';
import { redisBinary } from './redis-binary';

/** Prepares a Redis that keeps everything in `dataFolder`, without starting it. */
export async function prepareRedis(dataFolder: string, options: PrepareOptions = {}): Promise<EmbeddedServer> {
  const { command, env } = await redisBinary(options);
  const folder = join(dataFolder, 'redis');
  const url = await loadOrCreateUrl(join(dataFolder, 'redis-url'), 'redis://127.0.0.1');
  const settings = [
    'bind 127.0.0.1',
    `port ${url.port}`,
    `requirepass ${url.password}`,
    'appendonly yes',
    'appendfsync everysec',
    'save ""',
    // Fewer background ticks than the default save CPU when idle. Redis raises the rate when it has many clients.
    'hz 4',
    'maxmemory-policy noeviction',
  ];
  return {
    url: url.href,
    program: {
      name: 'redis',
      command,
      args: ['./redis.conf'],
      options: { cwd: folder, env },
      stopSignal: 'SIGTERM',
      serverLog: { ready: /Ready to accept connections/, warning: /^\S+ [\w :.]+ # / },
      // A file, because any user can read a process's arguments.
      beforeStart: () => writePrivateFile(join(makePrivateFolder(folder), 'redis.conf'), `${settings.join('\n')}\n`),
    },
  };
}
