import { createHash } from 'node:crypto';
import type { Redis } from 'ioredis';

export type Script<Result> = (redis: Redis, keys: string[], args?: (string | number)[]) => Promise<Result>;

/** A Lua script that is sent by its digest, and in full only when the server does not know it. */
export function script<Result>(lua: string): Script<Result> {
  const digest = createHash('sha1').update(lua).digest('hex');
  return async (redis, keys, args = []) => {
    try {
      return (await redis.evalsha(digest, keys.length, ...keys, ...args)) as Result;
    } catch (error) {
      if (!(error instanceof Error && error.message.startsWith('NOSCRIPT'))) throw error;
      return (await redis.eval(lua, keys.length, ...keys, ...args)) as Result;
    }
  };
}
