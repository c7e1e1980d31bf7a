import type { ReadResult } from '@waypost/route-store';
import { eventually } from '../../../../test/support/eventually';
import { RouteCache } from './route-cache';

interface Read {
  answer: (reading: ReadResult<{ url: string }>) => void;
  fail: (error: Error) => void;
}

/** A cache whose reads end when and how the test says, which is the only way to stage these races. */
function setUp(bounds = {}, catchUp = () => Promise.resolve()) {
  const reads: Read[] = [];
  const cache = new RouteCache<{ url: string }>(
    () => new Promise((answer, fail) => reads.push({ answer, fail })),
    catchUp,
    {
      entries: 2,
      size: 1000,
      maxAgeMs: 60_000,
      staleTimeoutMs: 60_000,
      ...bounds,
    },
  );
  cache.setSubscribed(true);
  const get = (name: string, reading: ReadResult<{ url: string }> | Error) => {
    const before = reads.length;
    const got = cache.get(name);
    if (reading instanceof Error) reads[before]?.fail(reading);
    else reads[before]?.answer(reading);
    return got;
  };
  return { cache, reads, get };
}

const route = (url: string) => ({ value: { url }, size: url.length });
const away = new Error('Redis is away');

it('answers from memory until it is told of a change', async () => {
  const { cache, get } = setUp();
  await get('k', route('old'));
  expect(await get('k', route('new'))).toEqual({ url: 'old' });
  expect(cache.peek('k')).toEqual({ url: 'old' });
  cache.evict('k');
  expect(cache.peek('k')).toBeUndefined();
  expect(await get('k', route('new'))).toEqual({ url: 'new' });
});

it('does not keep a read that an invalidation overtook', async () => {
  const { cache, reads, get } = setUp();
  const overtaken = cache.get('k');
  cache.evict('k');
  reads[0]!.answer(route('old'));
  await overtaken;
  expect(await get('k', route('new'))).toEqual({ url: 'new' });
});

it('asks again for a miss, even one that was already on its way', async () => {
  const { cache, reads } = setUp();
  const [before, after] = [cache.get('k'), cache.get('k')];
  reads[0]!.answer('absent');
  expect(await before).toBe('absent');
  reads[1]!.answer(route('new'));
  expect(await after).toEqual({ url: 'new' });
});

it('serves a cached miss only after every pending invalidation has arrived', async () => {
  const pending: string[] = [];
  const { cache, reads, get } = setUp({}, () =>
    Promise.resolve().then(() => pending.forEach((name) => cache.evict(name))),
  );
  await get('k', 'absent');
  expect([await cache.get('k'), reads.length]).toEqual(['absent', 1]);
  pending.push('k');
  const afterCreate = cache.get('k');
  await eventually(() => reads[1]!.answer(route('new')));
  expect(await afterCreate).toEqual({ url: 'new' });
});

it('trusts nothing that it read before or while invalidations could be lost', async () => {
  const { cache, get } = setUp();
  await get('k', route('first'));
  cache.setSubscribed(false);
  expect(cache.peek('k')).toBeUndefined();
  expect(await get('k', route('second'))).toEqual({ url: 'second' });
  expect(await get('k', route('third'))).toEqual({ url: 'third' });
  cache.setSubscribed(true);
  expect(await get('k', route('fourth'))).toEqual({ url: 'fourth' });
});

it('reads an aged entry again, and serves it only if Redis cannot say', async () => {
  const { get } = setUp({ maxAgeMs: 0 });
  await get('k', route('old'));
  expect(await get('k', away)).toEqual({ url: 'old' });
  expect(await get('k', 'unsure')).toEqual({ url: 'old' });
  expect(await get('k', 'absent')).toBe('absent');
  expect(await get('k', away)).toBe('unsure');
});

it('serves a stale entry when Redis is slow, unless the entry is known to be outdated', async () => {
  const { cache, reads, get } = setUp({ maxAgeMs: 0, staleTimeoutMs: 1 });
  for (const name of ['aged', 'changed']) await get(name, route('old'));
  cache.markOutdated('changed');
  const changed = cache.get('changed');
  expect(await cache.get('aged')).toEqual({ url: 'old' });
  reads[2]!.answer(route('new'));
  expect(await changed).toEqual({ url: 'new' });
});

it('keeps to its bounds', async () => {
  const { get } = setUp();
  for (const name of ['a', 'b', 'c']) await get(name, route(name));
  await get('huge', route('x'.repeat(1000)));
  for (const name of ['a', 'huge']) await expect(get(name, away)).rejects.toBe(away);
});
