import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Redis } from 'ioredis';
import { connectRedis } from './connect';

export interface Subscriber {
  message(text: string): void;
  /** Messages published while the subscription is down are lost. */
  status?(subscribed: boolean): void;
}

const heartbeatMs = 1000;

export class Subscription {
  private readonly redis: Redis;
  private readonly heartbeat: NodeJS.Timeout;

  private nextCatchUp: Promise<unknown> | undefined;

  constructor(url: string, channel: string, subscriber: Subscriber) {
    const redis = (this.redis = connectRedis(url, 'subscription'));
    // Left to itself, ioredis subscribes again without telling when it has.
    redis.options.autoResubscribe = false;
    redis.on('message', (_channel, text: string) => subscriber.message(text));
    redis.on('close', () => subscriber.status?.(false));
    redis.on('ready', () => {
      redis.subscribe(channel).then(
        () => subscriber.status?.(true),
        () => redis.disconnect(true),
      );
    });
    // A stalled connection looks just like a quiet one, unless it owes an answer.
    this.heartbeat = setInterval(() => void redis.ping().catch(() => undefined), heartbeatMs);
  }

  /**
   * Resolves once every message that was published before this call has been heard: the answer to a ping comes after
   * them on the connection. That holds for one server, not for a cluster. Callers in one turn share the ping.
   */
  catchUp(): Promise<unknown> {
    return (this.nextCatchUp ??= nextTurn().then(() => {
      this.nextCatchUp = undefined;
      return this.redis.ping();
    }));
  }

  close(): void {
    clearInterval(this.heartbeat);
    this.redis.disconnect();
  }
}
