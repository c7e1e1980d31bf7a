import { foldKey } from '@waypost/domain';
import { whereTo } from '../../../test/support/routing';
import type { LinkSource } from './find-link';
import { type LinkRoute, caseVariantName, caseVariantsRoute } from './route';

const twin = (key: string, more = {}): [string, LinkRoute] => [
  caseVariantName(key),
  { id: key, url: `https://example.com/${encodeURI(key)}`, ...more },
];
const routes = new Map([
  ['ab', caseVariantsRoute('aB')],
  twin('aB'),
  twin('Ab', { forwardPath: true }),
  ['é', caseVariantsRoute('é')],
  twin('é'),
  twin('É'),
  ['late', caseVariantsRoute('Late')],
]);
const atHand: LinkSource = { link: (_domain, name) => routes.get(name) ?? 'absent' };
const afar: LinkSource = { link: async (domain, name) => atHand.link(domain, name) };

describe.each([
  ['at hand', atHand],
  ['read from afar', afar],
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

it('names a twin so that folding changes nothing', () => {
  for (const name of ['Straße', 'ΟΔΟΣ', '❤️A'].map(caseVariantName)) expect(foldKey(name)).toBe(name);
});
