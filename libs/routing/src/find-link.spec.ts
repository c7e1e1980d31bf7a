import { foldKey } from '@waypost/domain';
import { whereTo } from '../../../test/support/routing';
import { findCachedLink, type LinkSource } from './find-link';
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
const source: LinkSource = { link: (_domain, name) => Promise.resolve(routes.get(name) ?? 'absent') };

describe('keys that differ only in case', () => {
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

it('looks up every reading of a path at once, so that they share a round trip', () => {
  const asked: string[] = [];
  void whereTo({ source: { link: (_domain, name) => new Promise(() => asked.push(name)) } }, '/s/2.');
  expect(asked).toEqual(['s/2.', 's/2', 's']);
});

it('finds a link in a cache only by its exact key, and never one that has case variants', () => {
  const sale = { id: 'sale', url: 'https://example.com/', forwardPath: true } as const;
  const cache = { cachedLink: (_domain: string, name: string) => (name === 'sale' ? sale : routes.get(name)) };
  const find = (path: string) => findCachedLink(cache, 'default', { path, query: 'a=1' });
  expect(find('/Sale/')).toEqual({ route: sale, query: 'a=1' });
  const others = ['/sale.', '/sale/more', '/aB', `/${encodeURI(caseVariantName('Ab'))}`];
  expect(others.filter(find)).toEqual([]);
});
