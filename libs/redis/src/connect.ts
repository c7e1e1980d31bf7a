import { Logger } from '@nestjs/common';
import { messageOf } from '@waypost/app-process';
import { StartupError } from '@waypost/settings';
import { Redis } from 'ioredis';

/** A connection that has been silent for this long while it owes an answer counts as lost. */
const silenceMs = 2000;

/**
 * A connection whose commands fail at once while Redis is away. Nothing queues unseen: each caller decides what to do
 * without Redis.
 */
export function connectRedis(url: string, purpose: string, { pipelined = false } = {}): Redis {
  const redis = new Redis(url, {
    enableOfflineQueue: false,
    enableAutoPipelining: pipelined,
    maxRetriesPerRequest: 0,
    connectTimeout: silenceMs,
    socketTimeout: silenceMs,
    retryStrategy: (attempt) => Math.min(50 * attempt, 500),
  });
  const logger = new Logger(`Redis (${purpose})`);
  let away = false;
  redis.on('error', (error) => {
    if (!away) logger.warn(`Cannot reach Redis: ${messageOf(error)}`);
    away = true;
  });
  redis.on('ready', () => {
    if (away) logger.log('Redis is back');
    away = false;
  });
  return redis;
}

/** Lets a new connection's first attempt succeed or fail, so that an app does not begin by taking Redis to be away. */
export function firstAttempt(redis: Redis): Promise<Redis> {
  return new Promise((resolve, reject) => {
    redis.once('ready', () => resolve(redis)).once('close', () => resolve(redis));
    redis.once('error', ({ message }) => {
      if (/WRONGPASS|NOAUTH/.test(message)) reject(new StartupError('REDIS_URL: Redis refuses the user or password'));
    });
  });
}
