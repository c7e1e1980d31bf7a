import { Logger } from '@nestjs/common';
import { messageOf } from '@waypost/logging';
import type { Settings } from '@waypost/settings';
import type { Redis } from 'ioredis';
import { type ClientOptions, ClusterClient, FailFastCluster, serverClient, socketTimeoutMs } from './clients';
import { redisConfigOf } from './config';

const retryStrategy = (attempt: number): number => Math.min(50 * attempt, 500);
const timeouts = { connectTimeout: socketTimeoutMs, socketTimeout: socketTimeoutMs };

export const failFast: ClientOptions = {
  ...timeouts,
  enableOfflineQueue: false,
  maxRetriesPerRequest: 0,
  retryStrategy,
};

/** Longer than the longest blocking read of a job worker. */
const workerSocketTimeoutMs = 15_000;

/**
 * A connection whose commands fail at once while Redis is down, so each caller decides what to do without it.
 * Auto-pipelining is off because building a pipeline is costly; the busiest callers batch in Lua scripts instead.
 */
export function connectRedis(settings: Settings, purpose: string): Redis {
  const config = redisConfigOf(settings);
  const { address, credentials } = config;
  if (address.kind !== 'cluster') return logOutages(serverClient(config, failFast), purpose);
  const cluster = new FailFastCluster(address.nodes, {
    redisOptions: { ...credentials, ...timeouts },
    clusterRetryStrategy: retryStrategy,
    // A command whose connection broke may have run, so it is not sent again.
    retryDelayOnFailover: 0,
    retryDelayOnClusterDown: 0,
  });
  return logOutages(cluster.asRedis(), purpose);
}

/** A connection for a job worker. It queues its commands until Redis is back, and logs nothing. */
export function connectForWorker(settings: Settings): Redis {
  const config = redisConfigOf(settings);
  const { address, credentials } = config;
  const options = {
    maxRetriesPerRequest: null,
    disconnectTimeout: 200,
    connectTimeout: socketTimeoutMs,
    socketTimeout: workerSocketTimeoutMs,
  };
  const redis =
    address.kind === 'cluster'
      ? new ClusterClient(address.nodes, {
          redisOptions: { ...credentials, ...options },
          enableReadyCheck: false,
          clusterRetryStrategy: () => 500,
          retryDelayOnFailover: 500,
          retryDelayOnClusterDown: 500,
        }).asRedis()
      : serverClient(config, { ...options, retryStrategy: () => 500 });
  return redis.on('error', () => undefined);
}

/** Logs once when Redis or a node of a cluster becomes unreachable, and once when it is back. */
export function logOutages(redis: Redis, purpose: string): Redis {
  const logger = new Logger(`Redis (${purpose})`);
  const unreachable = new Set<string>();
  const onDown = (what: string, error: unknown): void => {
    if (!unreachable.has(what)) logger.warn(`Cannot reach ${what}: ${messageOf(error)}`);
    unreachable.add(what);
  };
  const onUp = (what: string): void => {
    if (unreachable.delete(what)) logger.log(`${what} is back`);
  };
  redis.on('error', (error) => onDown('Redis', error)).on('ready', () => onUp('Redis'));
  redis.on('node error', (error: unknown, node: string) => onDown(`Redis at ${node}`, error));
  redis.on('+node', (node: Redis) => {
    node.once('ready', () => onUp(`Redis at ${[node.options.host, node.options.port].join(':')}`));
  });
  return redis;
}

/** Waits for the first connection attempt to succeed or fail, so that a starting app does not see a false outage. */
export function waitForFirstAttempt(redis: Redis): Promise<Redis> {
  return new Promise((resolve) => {
    for (const event of ['ready', 'close', 'error']) redis.once(event, () => resolve(redis));
  });
}
