import { android, desktop, iphone } from '../../../test/support/agents';
import { outcomeAt, type Site, whereTo } from '../../../test/support/routing';
import { preferredLanguage } from './visitor-traits';

const to = (path: string) => `https://example.com${path}`;
const now = Date.UTC(2030, 0);
const at = (ms: number) => new Date(now + ms).toISOString();

describe('finding the link', () => {
  const site: Site = {
    links: {
      sale: {},
      'v1.': {},
      'a+b': {},
      é: { url: to('/accent') },
      's/7': {},
      docs: { forwardPath: true },
      'docs/api': { forwardPath: true, url: to('/reference') },
      'docs/faq': { url: to('/questions') },
    },
  };

  it.each([
    ['/SALE/', '/sale'],
    ['/sale).', '/sale'],
    ['/sale/,', '/sale'],
    ['/v1.', '/v1.'],
    ['/v1.,', '/v1.'],
    ['/a+b', '/a+b'],
    ['/a%2Bb', '/a+b'],
    ['/e%CC%81', '/accent'],
    ['http://go.example/sale?x=1#part', '/sale?x=1'],
    ['/?p=7', '/s/7'],
    ['/?a=1&page_id=7&b=2', '/s/7?a=1&b=2'],
    ['/?p=7&b=2', '/s/7?b=2'],
    ['/sale?p=7', '/sale?p=7'],
    ['/docs/api/x?y', '/reference/x?y'],
    ['/docs/faq.', '/questions'],
    ['/docs/faq/more', '/docs/faq/more'],
    ['/docs/100%', '/docs/100%'],
    ['/DOCS/Case.', '/docs/Case.'],
    ['/sale/more', 'not-found'],
    ['/%', 'not-found'],
    ['/?p=7x', 'not-found'],
    ['*', 'not-found'],
  ])('answers %s with %s', async (target, answer) => expect(await whereTo(site, target)).toBe(answer));

  it('is unavailable, not a miss, when the source is unsure', async () => {
    expect(await outcomeAt({ source: { link: () => Promise.resolve('unsure') } }, '/sale')).toEqual({
      kind: 'unavailable',
    });
  });
});

describe('without a link', () => {
  const domain = { homeUrl: to('/home'), notFoundUrl: to('/lost') };

  it.each([
    ['/', '/home'],
    ['/nothing', '/lost'],
    ['/robots.txt', 'robots'],
    ['/favicon.ico', 'favicon'],
  ])('answers %s with %s', async (target, answer) => expect(await whereTo({ domain }, target)).toBe(answer));

  it('lets a link claim robots.txt', async () => {
    expect(await whereTo({ links: { 'robots.txt': {} } }, '/robots.txt')).toBe('/robots.txt');
  });

  it('does not send a visitor to the not-found URL they are at', async () => {
    expect(await whereTo({ domain: { notFoundUrl: 'https://go.example/404' } }, '/404')).toBe('not-found');
  });
});

describe('the life of a link', () => {
  it.each([
    [{ activeFrom: at(1) }, 'not-found'],
    [{ activeFrom: at(0), expiresAt: at(1) }, '/k'],
    [{ expiresAt: at(0) }, 'gone'],
    [{ disabled: true }, 'gone'],
    [{ disabled: true, fallbackUrl: to('/else') }, '/else'],
    [{ activeFrom: at(1), fallbackUrl: to('/else') }, '/else'],
    [{ expiresAt: at(0), maxClicks: 1 }, 'gone'],
    [{ maxClicks: 1 }, 'guarded'],
  ])('%j gives %s', async (k, answer) => expect(await whereTo({ links: { k } }, '/k')).toBe(answer));

  it('lets no browser remember a permanent redirect past its expiry', async () => {
    const site: Site = { links: { k: { redirectStatus: 301, expiresAt: at(5500) } } };
    expect(await outcomeAt(site, '/k')).toMatchObject({ status: 301, maxAge: 5 });
  });
});

describe('targets', () => {
  const site: Site = {
    links: {
      k: {
        forwardQuery: false,
        targets: [
          { url: to('/campaign'), when: { query: { src: 'a b' } } },
          { url: to('/ios-de'), when: { os: 'ios', language: 'de' } },
          { url: to('/phone'), when: { device: 'mobile' } },
          { url: to('/alps'), when: { country: ['at', 'CH'] } },
          { url: to('/brazil'), when: { language: 'pt-BR' } },
        ],
      },
    },
  };

  it.each([
    ['/k?src=a+b', { userAgent: iphone }, '/campaign'],
    ['/k', { userAgent: iphone, acceptLanguage: 'de-AT' }, '/ios-de'],
    ['/k', { userAgent: iphone, acceptLanguage: 'den' }, '/phone'],
    ['/k', { userAgent: android, acceptLanguage: 'de' }, '/phone'],
    ['/k', { userAgent: desktop, country: 'AT' }, '/alps'],
    ['/k', { acceptLanguage: 'pt-br' }, '/brazil'],
    ['/k', { acceptLanguage: 'pt' }, '/k'],
    ['/k?src=other', { userAgent: '' }, '/k'],
  ])('send %s from %j to %s', async (target, visitor, answer) =>
    expect(await whereTo(site, target, visitor)).toBe(answer),
  );

  it.each([
    ['en;q=0.5, de-AT ; q=0.9', 'de-at'],
    ['fr,en', 'fr'],
    ['*,en;q=0.1', 'en'],
    ['de;q=0', ''],
    [';;,q=,de;q=x', ''],
  ])('read %j as the language %j', (header, language) => expect(preferredLanguage(header)).toBe(language));
});

it('splits visitors by weight, and gives each the same arm again', async () => {
  const split = [3, 0, 1].map((weight, arm) => ({ url: to(`/${arm}`), weight }));
  const armsOfAll = () =>
    Promise.all(
      Array.from({ length: 2000 }, (_, n) =>
        whereTo({ links: { k: { split } } }, '/k', { address: `2001:db8:${n}::1` }),
      ),
    );
  const arms = await armsOfAll();
  expect(new Set(arms)).toEqual(new Set(['/0', '/2']));
  expect(arms.filter((arm) => arm === '/0').length / arms.length).toBeCloseTo(0.75, 1);
  expect(await armsOfAll()).toEqual(arms);
});

it('gives a visitor the arm that earlier releases gave', async () => {
  const split = Array.from({ length: 10 }, (_, arm) => ({ url: to(`/${arm}`), weight: 1 }));
  const armOf = (n: number) =>
    whereTo({ links: { k: { split } } }, '/k', { address: `192.0.2.${n}`, userAgent: 'Navigateur é' });
  expect(await Promise.all([1, 2, 3, 4, 5, 6].map(armOf))).toEqual(['/2', '/1', '/7', '/7', '/5', '/7']);
});
