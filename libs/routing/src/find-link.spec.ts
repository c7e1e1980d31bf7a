import { foldKey } from '@waypost/domain';
import { whereTo } from '../../../test/support/routing';
import type { LinkSource } from './find-link';
import { caseVariantName, caseVariantsRoute, type LinkRoute } from './route';

const variant = (key: string, more = {}): [string, LinkRoute] => [
  caseVariantName(key),
  { id: key, url: `https://example.com/${encodeURI(key)}`, ...more },
];
const routes = new Map([
  ['ab', caseVariantsRoute('aB')],
  variant('aB'),
  variant('Ab', { forwardPath: true }),
  ['é', caseVariantsRoute('é')],
  variant('é'),
  variant('É'),
  ['late', caseVariantsRoute('Late')],
]);
const uncached: LinkSource = { link: (_domain, name) => Promise.resolve(routes.get(name) ?? 'absent') };
const cached: LinkSource = { ...uncached, cachedLink: (_domain, name) => routes.get(name) };

describe.each([
  ['with a cache', cached],
  ['without a cache', uncached],
])('keys that differ only in case, %s', (_name, source) => {
  it.each([
    ['/aB', '/aB'],
    ['/Ab', '/Ab'],
    ['/ab', '/aB'],
    ['/AB/', '/aB'],
    ['/Ab).', '/Ab'],
    ['/Ab/more', '/Ab/more'],
    ['/aB/more', 'not-found'],
    ['/E%CC%81', '/%C3%89'],
    ['/late', 'unavailable'],
    [`/${encodeURI(caseVariantName('Ab'))}`, 'not-found'],
  ])('sends %s to %s', async (path, expected) => expect(await whereTo({ source }, path)).toBe(expected));
});

it('names a case variant so that folding changes nothing', () => {
  for (const name of ['Straße', 'ΟΔΟΣ', '❤️A'].map(caseVariantName)) expect(foldKey(name)).toBe(name);
});

it('looks up nothing else when the cache has the exact key, and every reading of the path at once when it has not', async () => {
  const asked: string[] = [];
  const source: LinkSource = {
    cachedLink: (_domain, name) => (name === 's/1' ? { id: '1', url: 'https://example.com/post' } : undefined),
    link: (_domain, name) => new Promise(() => asked.push(name)),
  };
  expect(await whereTo({ source }, '/s/1')).toBe('/post');
  expect(asked).toEqual([]);
  void whereTo({ source }, '/s/2.');
  expect(asked).toEqual(['s/2.', 's/2', 's']);
});
