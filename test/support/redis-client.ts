import { readSettings } from '@waypost/settings';
import type { Cluster, Redis } from 'ioredis';
// The library's index would load Nest for every spec file.
import { ClusterClient, serverClient } from '../../libs/redis/src/clients';
import { redisConfigOf } from '../../libs/redis/src/config';
import { eventually } from './eventually';
import type { TestServer } from './servers';

/** The servers that hold keys, for a command that must go to all of them. */
export function mastersOf(redis: Redis): Redis[] {
  return redis.isCluster ? (redis as unknown as Cluster).nodes('master') : [redis];
}

/** A test's own connection, which waits out a restart. On a cluster, `keys`, `del` and `flushall` span the masters. */
export function inspectRedis({ url, env }: TestServer): Redis {
  const target = redisConfigOf(readSettings({ REDIS_URL: url, ...env }));
  const { address, credentials } = target;
  const ignore = () => undefined; // tests kill Redis on purpose
  if (address.kind !== 'cluster') {
    return serverClient(target, { lazyConnect: true, retryStrategy: () => 50, maxRetriesPerRequest: 200 }).on(
      'error',
      ignore,
    );
  }

  const redis = new ClusterClient(address.nodes, {
    redisOptions: credentials,
    clusterRetryStrategy: () => 50,
    clusterNodeRetryStrategy: () => 50,
    maxRedirections: 100,
  }).asRedis();
  const onAll = <T>(ask: (master: Redis) => Promise<T>) =>
    eventually(async () => {
      await redis.ping();
      return Promise.all(mastersOf(redis).map(ask));
    });
  const deleteOne = redis.del.bind(redis);
  return Object.assign(redis.on('error', ignore), {
    keys: async (pattern: string) => (await onAll((master) => master.keys(pattern))).flat(),
    flushall: () => onAll((master) => master.flushall()).then(() => 'OK'),
    del: async (...keys: (string | string[])[]) =>
      (await Promise.all(keys.flat().map((key) => deleteOne(key)))).filter(Boolean).length,
  });
}
