import { Logger } from '@nestjs/common';
import { messageOf } from '@waypost/logging';
import type { Settings } from '@waypost/settings';
import type { Redis } from 'ioredis';
import { type Behaviour, ClusterClient, ImpatientCluster, serverClient, silenceMs } from './clients';
import { targetOf } from './target';

const retryStrategy = (attempt: number): number => Math.min(50 * attempt, 500);
const timeouts = { connectTimeout: silenceMs, socketTimeout: silenceMs };

export const failFast: Behaviour = { ...timeouts, enableOfflineQueue: false, maxRetriesPerRequest: 0, retryStrategy };

/** Longer than the longest blocking read of a job worker. */
const workerSilenceMs = 15_000;

/**
 * A connection whose commands fail at once while Redis is away. Nothing queues unseen: each caller decides what to do
 * without Redis. It does not pipeline by itself, because a pipeline is costly to make: the busiest callers batch in scripts.
 */
export function connectRedis(settings: Settings, purpose: string): Redis {
  const target = targetOf(settings);
  const { address, access } = target;
  if (address.kind !== 'cluster') return reportOutages(serverClient(target, failFast), purpose);
  const cluster = new ImpatientCluster(address.nodes, {
    redisOptions: { ...access, ...timeouts },
    clusterRetryStrategy: retryStrategy,
    // A command whose connection broke may have run, so it is not sent again.
    retryDelayOnFailover: 0,
    retryDelayOnClusterDown: 0,
  });
  return reportOutages(cluster.asRedis(), purpose);
}

/** A connection for a job worker: it holds its commands until Redis is back, and reports nothing. */
export function connectForWorker(settings: Settings): Redis {
  const target = targetOf(settings);
  const { address, access } = target;
  const patient = {
    maxRetriesPerRequest: null,
    disconnectTimeout: 200,
    connectTimeout: silenceMs,
    socketTimeout: workerSilenceMs,
  };
  const redis =
    address.kind === 'cluster'
      ? new ClusterClient(address.nodes, {
          redisOptions: { ...access, ...patient },
          enableReadyCheck: false,
          clusterRetryStrategy: () => 500,
          retryDelayOnFailover: 500,
          retryDelayOnClusterDown: 500,
        }).asRedis()
      : serverClient(target, { ...patient, retryStrategy: () => 500 });
  return redis.on('error', () => undefined);
}

/** Says once that Redis, or a node of a cluster, is away, and once that it is back. */
export function reportOutages(redis: Redis, purpose: string): Redis {
  const logger = new Logger(`Redis (${purpose})`);
  const away = new Set<string>();
  const lost = (what: string, error: unknown): void => {
    if (!away.has(what)) logger.warn(`Cannot reach ${what}: ${messageOf(error)}`);
    away.add(what);
  };
  const found = (what: string): void => {
    if (away.delete(what)) logger.log(`${what} is back`);
  };
  redis.on('error', (error) => lost('Redis', error)).on('ready', () => found('Redis'));
  redis.on('node error', (error: unknown, node: string) => lost(`Redis at ${node}`, error));
  redis.on('+node', (node: Redis) => {
    node.once('ready', () => found(`Redis at ${[node.options.host, node.options.port].join(':')}`));
  });
  return redis;
}

/** Lets a new connection's first attempt succeed or fail, so that an app does not begin by taking Redis to be away. */
export function waitForFirstAttempt(redis: Redis): Promise<Redis> {
  return new Promise((resolve) => {
    for (const event of ['ready', 'close', 'error']) redis.once(event, () => resolve(redis));
  });
}
