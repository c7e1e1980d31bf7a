import { isIP } from 'node:net';
import fc from 'fast-check';
import ipaddr from 'ipaddr.js';
import { seed } from '../../../test/support/arbitraries';
import { clientAddress, clientNetworkOf } from './client-address';
import { hostOf, parseTarget } from './visit';
import { preferredLanguage } from './visitor-traits';

const runs = { seed, numRuns: 1000 };
const madeOf = (...pieces: string[]) => fc.string({ unit: fc.constantFrom(...pieces), maxLength: 14 });

describe('Accept-Language', () => {
  it('returns the first of the languages with the highest weight, however it is spaced and cased', () => {
    const entry = fc.record({
      tag: fc.constantFrom('de', 'DE-at', 'en', 'pt-BR', 'zh-Hant-TW', '*'),
      weight: fc.option(fc.constantFrom(0, 0.001, 0.5, 0.9, 1), { nil: undefined }),
      gap: fc.constantFrom('', ' ', '\t '),
    });
    const property = fc.property(fc.array(entry), (entries) => {
      const written = entries.map(
        ({ tag, weight, gap }) => gap + tag + (weight === undefined ? '' : `${gap};${gap}q=${weight}`),
      );
      const wanted = entries.filter(({ tag, weight }) => tag !== '*' && weight !== 0);
      const best = wanted.toSorted((a, b) => (b.weight ?? 1) - (a.weight ?? 1))[0];
      expect(preferredLanguage(written.join(','))).toBe(best?.tag.toLowerCase() ?? '');
    });
    fc.assert(property, runs);
  });

  it('returns a tag or nothing for any junk, and lets no junk beat a plain first choice', () => {
    const junk = madeOf(
      'en',
      ',en;q=',
      '-',
      '_',
      ';',
      'q=',
      ',',
      '.',
      '0',
      '9',
      'e',
      ' ',
      '*',
      '\xff',
      '"',
      '__proto__',
    );
    const property = fc.property(junk, (text) => {
      expect(preferredLanguage(text)).toMatch(/^([a-z][a-z\d-]*)?$/);
      expect(preferredLanguage(`de,${text}`)).toBe('de');
    });
    fc.assert(property, runs);
  });
});

describe('X-Forwarded-For', () => {
  const trusted = ['10.0.0.0/8', 'fd00::/8'].map((range) => ipaddr.parseCIDR(range));
  const junk = fc.oneof(
    madeOf('10.0.0.1', '::', ':', 'ffff', '::ffff:', '.', '1', '256', '0x7f', '[', ']', '%eth0', ',', ' ', '\xa0', '_'),
    fc.ipV4Extended(),
    fc.ipV6(),
  );
  const proxies = fc.array(fc.constantFrom('10.1.2.3', '10.1.2.3:80', '[fd00::2]:443', '::ffff:10.9.9.9'));

  it('lets nothing that a client claims change its address', () => {
    const property = fc.property(junk, proxies, (claim, chain) => {
      expect(clientAddress('10.0.0.1', [claim, '192.0.2.1', ...chain].join(', '), trusted)).toBe('192.0.2.1');
      expect(clientAddress('192.0.2.1', [claim, ...chain].join(', '), trusted)).toBe('192.0.2.1');
    });
    fc.assert(property, runs);
  });

  it('returns an address whatever a trusted proxy passes on', () => {
    const property = fc.property(junk, (text) => {
      const address = clientAddress('10.0.0.1', text, trusted);
      expect([isIP(address), isIP(clientNetworkOf(address).replace('/64', ''))]).not.toContain(0);
    });
    fc.assert(property, runs);
  });

  it.each([
    [32, '192.0.2.1'],
    [33, '10.0.0.2'],
  ])('is walked for 32 entries: of %i, it gives %s', (entries, address) => {
    expect(clientAddress('10.0.0.1', `192.0.2.1${', 10.0.0.2'.repeat(entries - 1)}`, trusted)).toBe(address);
  });
});

it('reads the same domain from a Host in any case, with or without a port and a final dot', () => {
  const property = fc.property(
    fc.mixedCase(fc.domain()),
    fc.constantFrom('', '.', ':80', '.:8080', ':'),
    (host, end) => {
      expect(hostOf(host + end)).toBe(host.toLowerCase());
    },
  );
  fc.assert(property, runs);
});

it('splits any request target into a path and a query, and changes neither', () => {
  const sent = madeOf('/', '//', '?', '#', '%', '%2F', '%3F', '\\', '..', 'a', '@', ':', '*', 'http://');
  const property = fc.property(fc.constantFrom('', 'http://go.example', 'HTTPS://a@b:1'), sent, (origin, rest) => {
    const { path, query } = parseTarget(`${origin}/${rest}`);
    expect(path).toMatch(/^\/[^?#]*$/);
    expect([path + query, `${path}?${query}`]).toContain(`/${rest}`.split('#')[0]);
  });
  fc.assert(property, runs);
});
