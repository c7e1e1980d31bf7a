import { BatchLoader } from '@waypost/concurrency';
import type { Settings } from '@waypost/settings';
import type { Redis } from 'ioredis';
import { serverClient } from './clients';
import { failFast, reportOutages } from './connect';
import { leaveIfCutOff, roam } from './roaming';
import { targetOf } from './target';

export interface Subscriber {
  message(text: string): void;
  /** Messages published while the subscription is down are lost. */
  status?(subscribed: boolean): void;
}

const noBarrier = new Error('A message may still be on its way between the nodes of the cluster');

/** Listens on one server. A cluster passes what is published on any node to all the others. */
export class Subscription {
  private readonly redis: Redis;
  private readonly heartbeat: NodeJS.Timeout;
  private readonly onCluster: boolean;
  private readonly pings = BatchLoader.ofSingleReads(() => this.redis.ping());

  constructor(settings: Settings, channel: string, subscriber: Subscriber, heartbeatMs = 1000) {
    const target = targetOf(settings);
    // Left to itself, ioredis subscribes again without telling when it has.
    const redis = (this.redis = serverClient(target, { ...failFast, autoResubscribe: false }));
    reportOutages(redis, 'subscription');
    this.onCluster = target.address.kind === 'cluster';
    if (target.address.kind === 'cluster') roam(redis, target.address.nodes);
    redis.on('message', (_channel, text: string) => subscriber.message(text));
    redis.on('close', () => subscriber.status?.(false));
    redis.on('ready', () => {
      redis.subscribe(channel).then(
        () => subscriber.status?.(true),
        () => redis.disconnect(true),
      );
    });
    // A stalled connection looks just like a quiet one, unless it owes an answer.
    const beat = (): Promise<unknown> => (this.onCluster ? leaveIfCutOff(redis) : redis.ping());
    this.heartbeat = setInterval(() => void beat().catch(() => undefined), heartbeatMs);
  }

  /**
   * Resolves once every message that was published before this call has been heard: the answer to a ping comes after
   * them on the connection. Callers in one turn share the ping. Rejects if that cannot be known, as on a cluster.
   */
  catchUp(): Promise<unknown> {
    if (this.onCluster) return Promise.reject(noBarrier);
    return this.pings.load();
  }

  close(): void {
    clearInterval(this.heartbeat);
    this.redis.disconnect();
  }
}
