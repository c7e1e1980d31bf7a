import { createHash } from 'node:crypto';
import type { Redis } from 'ioredis';

export type Script<Result> = (redis: Redis, keys: string[], args?: (string | number)[]) => Promise<Result>;

/** A Lua script that is sent by its digest, and in full only when the server does not know it. */
export function script<Result>(lua: string): Script<Result> {
  const digest = createHash('sha1').update(lua).digest('hex');
  return async (redis, keys, args = []) => {
    // ioredis flattens an array argument. Spreading a long one would overflow the stack.
    const list = [...keys, ...args] as unknown as string;
    try {
      return (await redis.evalsha(digest, keys.length, list)) as Result;
    } catch (error) {
      if (!(error instanceof Error && error.message.startsWith('NOSCRIPT'))) throw error;
      return (await redis.eval(lua, keys.length, list)) as Result;
    }
  };
}

/**
 * Returns a result for each item, where each item's keys have their own hash slot. A single server gets all items in
 * one call, which is several times cheaper. A cluster needs one call per item.
 */
export async function acrossSlots<Item, Result>(
  redis: Redis,
  items: Item[],
  call: (items: Item[]) => Promise<Result[]>,
): Promise<Result[]> {
  if (redis.isCluster) return (await Promise.all(items.map((item) => call([item])))).flat();
  return items.length > 0 ? call(items) : [];
}
