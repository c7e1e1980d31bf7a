import { enrichedClickSchema } from '@waypost/click-store';
import type { Click } from '@waypost/click-stream';
import { Countries } from '@waypost/countries';
import fc from 'fast-check';
import { agents } from '../../../../../test/support/agents';
import { seed } from '../../../../../test/support/arbitraries';
import { enrich } from './enrich';

const usual = { id: 'a.0', at: 0, linkId: 'l', domain: 'default', destination: 'https://example.com/' };
const enriched = (fields: Partial<Click>, salt = 'salt') =>
  enrich({ ...usual, address: '192.0.2.1', userAgent: agents.desktop, ...fields }, salt, new Countries(undefined));

it.each<[Partial<Click>, object]>([
  [{}, { bot: false, browser: 'Firefox', system: 'Windows', device: 'desktop', referrer: null }],
  [{ userAgent: agents.iphone }, { browser: 'Safari', system: 'iOS', device: 'mobile' }],
  [{ userAgent: agents.preview }, { bot: true }],
  [{ userAgent: '' }, { bot: true }],
  [
    { userAgent: 'Made-up/1.0 (x)', confirmed: true },
    { bot: false, browser: null },
  ],
  [{ referrer: 'https://user:pass@News.Example.net.:8443/a?b' }, { referrer: 'news.example.net' }],
  [{ referrer: 'android-app://com.example.mail/' }, { referrer: 'com.example.mail' }],
  [{ referrer: 'http://192.0.2.1/' }, { referrer: null }],
  [{ referrer: 'http://[::ffff:192.0.2.1]/' }, { referrer: null }],
  [{ referrer: 'http://192.0.2.1:8000/', address: '2001:db8::1' }, { referrer: null }],
  [{ referrer: 'not a URL' }, { referrer: null }],
  [{ query: 'utm_source=gr%C3%B6%C3%9Fe+1&utm_term=' }, { utmSource: 'größe 1', utmTerm: null }],
  [
    { query: 'utm_source=mail', destination: 'https://example.com/?utm_source=own&utm_medium=qr#utm_term=no' },
    { utmSource: 'mail', utmMedium: 'qr', utmTerm: null },
  ],
])('reads %j as %j', (fields, expected) => {
  expect(enriched(fields)).toMatchObject(expected);
});

it('recognises a visitor only by the same address, agent and salt', () => {
  const others = [enriched({ address: '192.0.2.2' }), enriched({ userAgent: agents.iphone }), enriched({}, 'next')];
  expect(enriched({ linkId: 'another' }).visitor).toBe(enriched({}).visitor);
  expect(new Set([enriched({}), ...others].map((click) => click.visitor)).size).toBe(4);
});

it('returns a click that can be stored, whatever the headers hold', () => {
  const unit = fc.oneof(fc.nat(0xffff).map(String.fromCharCode), fc.constantFrom('%00', '%F0%9F%98%80', '/', '\0'));
  const after = (start: string) => fc.string({ unit, size: 'large' }).map((rest) => start + rest);
  const headers = { userAgent: after(''), referrer: after('x://'), query: after('utm_term='), country: after('') };
  fc.assert(
    fc.property(fc.record(headers), (fields) => {
      expect(enrichedClickSchema.safeParse(enriched(fields)).error).toBeUndefined();
    }),
    { seed },
  );
});
