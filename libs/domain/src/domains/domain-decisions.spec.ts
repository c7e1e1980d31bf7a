import { refusalOf, specificationOf } from '../../../../test/support/given';
import { limits } from '../limits';
import { domainAggregate, orDefaultDomain } from './domain';
import { changeDomain, createDomain, deleteDomain, parseDomainUrls } from './domain-decisions';
import { parseHost } from './host';

const given = specificationOf(domainAggregate, 'go.example');
const created = createDomain(undefined, { keyStyle: 'numeric' })[0]!;

it('exists once, and begins afresh after it was deleted', () => {
  given(created)
    .when((domain) => createDomain(domain, {}))
    .expectRefusal('conflict', /exists already/);
  const again = given(created, { type: 'DomainDeleted', data: {} }, ...createDomain(undefined, {}));
  expect(again.state.settings.keyStyle).toBe('random');
});

it('records only the settings that change', () => {
  given(created)
    .when((domain) => changeDomain(domain, { keyStyle: 'numeric', checkLinks: true }))
    .expect({ type: 'DomainChanged', data: { checkLinks: true } });
});

it('is not deleted while it has links, nor ever if it is the default', () => {
  given(created)
    .when((domain) => deleteDomain(domain, { links: true, rules: false }))
    .expectRefusal('conflict', /still has links/);
  given()
    .when(() => deleteDomain(orDefaultDomain('default', undefined)!, { links: false, rules: false }))
    .expectRefusal('conflict', /default domain/);
});

it('names a host as browsers send it', () => {
  expect(parseHost(' Bücher.Example.:8080 ', 'host')).toBe('xn--bcher-kva.example');
  for (const typed of ['', 'https://go.example', 'go.example/x', 'a b', 'a..b', '*.example', 'a\0']) {
    expect(refusalOf(() => parseHost(typed, 'host'))?.details.field).toBe('host');
  }
});

it('is refused once there are as many domains as the limit', () => {
  expect(createDomain(undefined, {}, limits.domains - 1)).toHaveLength(1);
  expect(() => createDomain(undefined, {}, limits.domains)).toThrow('at most 10000 domains');
});

it('stores its URLs in full, and its origin without a final slash', () => {
  expect(
    parseDomainUrls({ homeUrl: 'example.com', notFoundUrl: null, origin: 'http://site.example/app/' }, []),
  ).toEqual({
    homeUrl: 'https://example.com/',
    notFoundUrl: null,
    origin: 'http://site.example/app',
  });
  expect(refusalOf(() => parseDomainUrls({ origin: 'http://site.example/?a' }, []))?.details.field).toBe('origin');
});
