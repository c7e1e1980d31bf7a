import type { Redis } from 'ioredis';

/**
 * Yields the fields of a hash a page at a time, except those that begin with "#". A field may come twice, and one that
 * is added or removed during the scan may be left out.
 */
export async function* scanHash(redis: Redis, key: string): AsyncGenerator<[string, string][]> {
  let cursor = '0';
  do {
    const [next, flat] = await redis.hscan(key, cursor, 'COUNT', 500);
    const names = flat.filter((_, at) => at % 2 === 0);
    const fields = names.map((name, at): [string, string] => [name, flat[2 * at + 1] ?? '']);
    yield fields.filter(([name]) => !name.startsWith('#'));
    cursor = next;
  } while (cursor !== '0');
}
