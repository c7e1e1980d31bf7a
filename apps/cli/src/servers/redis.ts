import { join } from 'node:path';
import { makePrivateFolder, writePrivateFile } from '../files/private-files';
import { type EmbeddedServer, keptUrl, type Preparation } from './embedded-server';
import { redisBinary } from './redis-binary';

/** Readies a Redis that keeps everything in `dataFolder`, without starting it. */
export async function prepareRedis(dataFolder: string, preparation: Preparation = {}): Promise<EmbeddedServer> {
  const { command, env } = await redisBinary(preparation);
  const folder = join(dataFolder, 'redis');
  const url = await keptUrl(join(dataFolder, 'redis-url'), 'redis://127.0.0.1');
  const settings = [
    'bind 127.0.0.1',
    `port ${url.port}`,
    `requirepass ${url.password}`,
    'appendonly yes',
    'appendfsync everysec',
    'save ""',
    // Its housekeeping wakes it this often each second, and more often with many clients.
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
      serverLog: { ready: /Ready to accept connections/, trouble: /^\S+ [\w :.]+ # / },
      // A file, because any user can read a process's arguments.
      beforeStart: () => writePrivateFile(join(makePrivateFolder(folder), 'redis.conf'), `${settings.join('\n')}\n`),
    },
  };
}
