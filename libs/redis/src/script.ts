import { createHash } from 'node:crypto';
import type { Redis } from 'ioredis';

export type Script<Result> = (redis: Redis, keys: string[], args?: (string | number)[]) => Promise<Result>;

/** A Lua script that is sent by its digest, and in full only when the server does not know it. */
export function script<Result>(lua: string): Script<Result> {
  const digest = createHash('sha1').update(lua).digest('hex');
  return async (redis, keys, args = []) => {
    // ioredis flattens a list. Spread out, a long one would overflow the stack.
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
 * Gives a result for each item, where each has keys in a slot of its own. One server takes them all in one call, which
 * costs several times what a further item does. A cluster takes a call for each.
 */
export async function acrossSlots<Item, Result>(
  redis: Redis,
  items: Item[],
  call: (items: Item[]) => Promise<Result[]>,
): Promise<Result[]> {
  if (redis.isCluster) return (await Promise.all(items.map((item) => call([item])))).flat();
  return items.length > 0 ? call(items) : [];
}
