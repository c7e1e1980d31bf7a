import { BatchLoader } from '@waypost/concurrency';
import type { Settings } from '@waypost/settings';
import type { Redis } from 'ioredis';
import { serverClient } from './clients';
import { failFast, logOutages } from './connect';
import { failOverBetweenNodes, reconnectIfPartitioned } from './node-failover';
import { redisConfigOf } from './config';

export interface Subscriber {
  message(text: string): void;
  /** Messages published while the subscription is down are lost. */
  status?(subscribed: boolean): void;
}

const noBarrier = new Error('A message may still be on its way between the nodes of the cluster');

/** Subscribes to a channel on one server. A cluster forwards what is published on any node to all the others. */
export class Subscription {
  private readonly redis: Redis;
  private readonly heartbeat: NodeJS.Timeout;
  private readonly onCluster: boolean;
  private readonly pings = BatchLoader.ofSingleReads(async () => {
    await this.redis.ping();
  });

  constructor(settings: Settings, channel: string, subscriber: Subscriber, heartbeatMs = 1000) {
    const config = redisConfigOf(settings);
    // ioredis can resubscribe by itself, but does not report when it has.
    const redis = (this.redis = serverClient(config, { ...failFast, autoResubscribe: false }));
    logOutages(redis, 'subscription');
    this.onCluster = config.address.kind === 'cluster';
    if (config.address.kind === 'cluster') failOverBetweenNodes(redis, config.address.nodes);
    redis.on('message', (_channel, text: string) => subscriber.message(text));
    redis.on('close', () => subscriber.status?.(false));
    redis.on('ready', () => {
      redis.subscribe(channel).then(
        () => subscriber.status?.(true),
        () => redis.disconnect(true),
      );
    });
    // A stalled connection looks just like an idle one, unless a reply is outstanding.
    const beat = async (): Promise<void> => {
      await (this.onCluster ? reconnectIfPartitioned(redis) : redis.ping());
    };
    this.heartbeat = setInterval(() => void beat().catch(() => undefined), heartbeatMs);
  }

  /**
   * Resolves once every message that was published before this call has been received, because the reply to a ping
   * follows them on the connection. Concurrent callers share one ping. A cluster has no such order, so there it
   * rejects.
   */
  catchUp(): Promise<void> {
    if (this.onCluster) return Promise.reject(noBarrier);
    return this.pings.load();
  }

  close(): void {
    clearInterval(this.heartbeat);
    this.redis.disconnect();
  }
}
