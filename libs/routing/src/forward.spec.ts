import fc from 'fast-check';
import { seed } from '../../../test/support/arbitraries';
import { forwardPath, forwardQuery } from './forward';

it.each([
  ['/p', 'a=%2f+b&&c&c=%', '/p?a=%2f+b&&c&c=%'],
  ['/p?', 'a=1', '/p?a=1'],
  ['/p#x?y=1', 'y=2', '/p?y=2#x?y=1'],
  ['/p?own=1#top', 'z=1&a[]=2&a[]=3', '/p?own=1&z=1&a[]=2&a[]=3#top'],
  ['/p?own=1&', 'z', '/p?own=1&z'],
  ['/p?a%20b=1&flag', 'a+b=2&%66lag=3&Flag=4', '/p?a%20b=1&flag&Flag=4'],
  ['/p?own=1#top', 'own=2', '/p?own=1#top'],
])('sends %s with the query %s to %s', (destination, query, location) => {
  expect(forwardQuery(`https://example.com${destination}`, query)).toBe(`https://example.com${location}`);
});

it.each([
  ['/docs', 'a%20b/c/', '/docs/a%20b/c/'],
  ['/docs/?v=2#top', 'a', '/docs/a?v=2#top'],
  ['/', '//other.example', '/other.example'],
  ['/docs', 'a/../b/./c', '/docs/b/c'],
  ['/docs', '../../%2e%2E/admin', '/docs/admin'],
  ['/docs', '..%2fadmin', '/docs/'],
  ['/docs', 'a\\b/v1..2', '/docs/a%5Cb/v1..2'],
])('joins %s and %s into %s', (destination, rest, location) => {
  expect(forwardPath(`https://example.com${destination}`, rest)).toBe(`https://example.com${location}`);
});

it('adds no query to a phone number', () => expect(forwardQuery('tel:+15550100', 'fbclid=x')).toBe('tel:+15550100'));

it('leaves a destination without a path as it is', () => {
  expect(forwardPath('mailto:team@example.com', 'x')).toBe('mailto:team@example.com');
});

it('never climbs above the destination, even for a server that decodes before it resolves', () => {
  const rest = fc.string({
    unit: fc.constantFrom('/', '\\', '.', '..', '%2e', '%2E', '%2f', '%5c', 'a', ';'),
    maxLength: 12,
  });
  fc.assert(
    fc.property(rest, (path) => {
      const location = forwardPath('https://example.com/docs', path);
      for (const read of [location, decodeURIComponent(location)]) {
        expect(new URL(read).href).toMatch(/^https:\/\/example\.com\/docs\//);
      }
    }),
    { seed, numRuns: 5000 },
  );
});
