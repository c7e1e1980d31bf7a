import { cacheLimits } from '../limits';
import { BoundedMap } from './bounded-map';

afterEach(() => jest.restoreAllMocks());

/** A full map that has had 500 new names in this second. */
function flooded() {
  const clock = jest.spyOn(Date, 'now').mockReturnValue(1000);
  const map = new BoundedMap<{ size: number }>({ entries: 100, size: 1000 });
  const admitted = (prefix: string, count: number) =>
    Array.from({ length: count }, (_, index) => `${prefix}${index}`).filter((name) => {
      map.set(name, { size: 1 });
      return map.get(name);
    }).length;
  expect(admitted('early', 600)).toBe(600);
  return { map, admitted, clock };
}

it('takes only a sample of a flood of new names, and all of them again in the next second', () => {
  const { admitted, clock } = flooded();
  expect(admitted('late', 160)).toBe(5);
  clock.mockReturnValue(2000);
  expect(admitted('next', 160)).toBe(160);
});

it('always takes a new value for a name that it holds', () => {
  const { map } = flooded();
  map.set('early550', { size: 950 });
  expect(map.get('early550')).toEqual({ size: 950 });
});

it.each([
  ['entries', { entries: 3, size: 1000 }],
  ['size', { entries: 1000, size: 3 }],
])('fills its %s completely, and drops the oldest for one more', (_bound, bounds) => {
  const map = new BoundedMap<{ size: number }>(bounds);
  const held = () => ['a', 'b', 'c', 'd'].filter((name) => map.get(name));
  for (const name of ['a', 'b', 'c']) map.set(name, { size: 1 });
  expect(held()).toEqual(['a', 'b', 'c']);
  map.set('d', { size: 1 });
  expect(held()).toEqual(['b', 'c', 'd']);
});

it.each([
  ['cached links, pages and layouts', cacheLimits.routes],
  ['cached misses', cacheLimits.misses],
])('holds the maximum of %s, and no more', (_kind, bounds) => {
  const { entries, size } = bounds;
  const map = new BoundedMap<{ size: number }>(bounds);
  for (let name = 0; name < entries; name++) map.set(String(name), { size: 1 });
  expect(map.get('0')).toBeDefined();
  map.set('one more', { size: 1 });
  expect([map.get('0'), map.get('1')]).toEqual([undefined, { size: 1 }]);
  map.set('largest', { size });
  map.set('too large', { size: size + 1 });
  expect([map.get('largest'), map.get('too large')]).toEqual([{ size }, undefined]);
});
