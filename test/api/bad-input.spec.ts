import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import fc from 'fast-check';
import { seed } from '../support/arbitraries';
import type { Client } from '../support/client';
import { eventually } from '../support/eventually';
import type { Platform } from '../support/platform';
import { sharePlatform } from '../support/shared-platform';

let platform: Platform;
let client: Client;
sharePlatform((started) => ({ client } = platform = started), { WAYPOST_TRUSTED_PROXIES: '127.0.0.1' });

const url = 'https://example.com/page';
const json = { 'content-type': 'application/json' };
const head = async () => (await client.get('/v1/system')).position;

async function expectProblem(call: Parameters<Client['api']>, status: number, code: string, detail: RegExp) {
  const before = await head();
  const answer = await client.api(...call);
  expect(answer.headers['content-type']).toMatch(/^application\/problem\+json/);
  expect([answer.status, answer.json]).toMatchObject([status, { status, code, detail: expect.stringMatching(detail) }]);
  expect(await head()).toBe(before);
}

/** Sends bytes that an HTTP client would refuse to send. */
function raw(port: number, request: string): Promise<string> {
  const socket = connect(port, '127.0.0.1');
  socket.write(Buffer.from(request, 'latin1'));
  return text(socket);
}

describe('the API', () => {
  it.each([
    [{ url: undefined }, /^url: is required/],
    [{ url: 7 }, /^url: .*expected string/],
    [{ colour: 'red' }, /^colour: is not a known field/],
    [{ title: 'a\0b' }, /^title: .*NUL/],
    [{ title: '\udc00' }, /^title: .*surrogate/],
    [{ title: 'x'.repeat(2001) }, /^title: .*at most 2000/],
    [{ tags: ['ok', ' '] }, /^tags\.1: must not be blank/],
    [{ tags: ['\0'] }, /^tags\.0: .*NUL/],
    [{ tags: Array.from({ length: 101 }, String) }, /^tags: .*100/],
    [{ redirectStatus: 303 }, /^redirectStatus: .*301/],
    [{ expiresAt: '2030-02-30T00:00:00Z' }, /^expiresAt: .*RFC 3339/],
    [{ expiresAt: '0000-01-01T00:00:00Z' }, /^expiresAt: .*1970/],
    [{ expiresAt: '9999-12-31T23:59:59-10:00' }, /^expiresAt: .*9999/],
    [{ maxClicks: 2 ** 31 }, /^maxClicks/],
    [{ password: '' }, /^password: must not be empty/],
    [{ targets: [{ url, when: {} }] }, /^targets\.0\.when: must hold a condition/],
    [{ targets: [{ url, when: { os: 'beos' } }] }, /^targets\.0\.when\.os: .*android/],
    [{ targets: [{ url, when: { query: { 'a\0': 'b' } } }] }, /^targets\.0\.when\.query/],
    [{ split: [{ url, weight: 0 }] }, /^split: .*above 0/],
    [{ domain: 'a\0' }, /^domain: must be a host/],
  ])('refuses a link with bad fields (%#), and stores nothing', (fields, detail) =>
    expectProblem(['POST', '/v1/links', { url, ...fields }], 422, 'invalid-request', detail),
  );

  it('names the very URL that is wrong', () =>
    expectProblem(
      [
        'POST',
        '/v1/links',
        {
          url,
          split: [
            { url, weight: 1 },
            { url: 'data:,', weight: 1 },
          ],
        },
      ],
      422,
      'invalid-url',
      /^split\.1\.url/,
    ));

  it.each([
    ['broken JSON', Buffer.from('{"url":'), json, /not JSON/],
    ['broken UTF-8', Buffer.from('{"url":"\xff"}', 'latin1'), json, /UTF-8/],
    ['endless nesting', Buffer.from('['.repeat(100_000) + ']'.repeat(100_000)), json, /nest/],
    ['a form', Buffer.from('url=x'), { 'content-type': 'application/x-www-form-urlencoded' }, /Content-Type/],
    ['no content type', Buffer.from('{}'), {}, /Content-Type/],
    ['nothing', undefined, json, /needs a JSON body/],
  ])('refuses %s as a body', (_name, body, headers, detail) =>
    expectProblem(['POST', '/v1/links', body, headers], 400, 'malformed-request', detail),
  );

  it('refuses a body past its limit, which is higher for a bulk call', async () => {
    const announce = (path: string, length: number) =>
      raw(
        client.target.apiPort,
        `POST ${path} HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer ${client.target.key}\r\nContent-Type: application/json\r\nContent-Length: ${length}\r\n\r\n`,
      );
    expect(await announce('/v1/links', 2 ** 20 + 1)).toMatch(/^HTTP\/1.1 413 .*"too-large".*1048576 bytes/s);
    expect(await announce('/v1/links/bulk', 2 ** 24 + 1)).toMatch(/^HTTP\/1.1 413 .*16777216 bytes/s);
  });

  it.each([
    ['/v1/links?limit=1001', 422, /^limit: .*1 to 1000/],
    ['/v1/links?q=%00', 422, /^q: .*NUL/],
    ['/v1/links?q=a&q=b', 422, /^q: /],
    ['/v1/links?cursor=WzEsMl0', 422, /^cursor: /],
    ['/v1/links?colour=red', 422, /^colour: /],
    ['/v1/events?after=1e99', 422, /^after: /],
    ['/v1/links/%00', 404, /no such link/],
    ['/v1/links/%00/history', 404, /no such link/],
    ['/v1/links/%ff', 400, /percent-encoded/],
    ['/v1/nothing', 404, /no GET route/],
  ])('refuses GET %s', (path, status, detail) =>
    expectProblem(
      ['GET', path],
      status,
      { 400: 'malformed-request', 404: 'not-found', 422: 'invalid-request' }[status]!,
      detail,
    ),
  );

  it.each([undefined, 'Bearer wrong', 'Basic YTpi'])('refuses the authorization %s', (authorization) =>
    expectProblem(['POST', '/v1/links', { url }, { authorization }], 401, 'unauthenticated', /Authorization/),
  );

  it('answers what is not HTTP with a problem too', async () => {
    expect(await raw(client.target.apiPort, 'GET /\0 HTTP/1.1\r\n\r\n')).toMatch(
      /^HTTP\/1.1 400 .*"malformed-request"/s,
    );
  });

  it('keeps every projection running on whatever text it accepts', async () => {
    const anyText = fc.string({
      unit: fc.oneof(
        fc.constantFrom('%00', '%ED%A0%80', '\\u0000', '"', '\\', '{', ',', '\uffff'),
        fc.string({ unit: 'binary', maxLength: 1 }),
      ),
    });
    await fc.assert(
      fc.asyncProperty(anyText, async (words) => {
        const { status, json: link } = await client.api('POST', '/v1/links', {
          url: `${url}/${words}`,
          title: words,
          tags: [`t${words}t`],
        });
        if (words.includes('\0')) return expect(status).toBe(422);
        expect([status, (await client.get('/v1/links?limit=1')).items[0]]).toEqual([201, { ...link, title: words }]);
      }),
      { seed, numRuns: 60 },
    );
  });
});

it('gives no visitor a 5xx, and counts each redirect, whatever they send', async () => {
  const targets = [
    { url: `${url}/t`, when: { os: 'ios', language: 'de', query: { a: 'b' } } },
    { url, when: { language: 'xx' } },
  ];
  const link = await client.link({ key: 'k', url: `${url}?own=1`, forwardPath: true, targets });
  const pieces = [
    '/',
    'k',
    '%',
    '%00',
    '%ff',
    '%ED%A0%80',
    '%0d%0a',
    '..',
    '?',
    '#',
    '&',
    '=',
    '\\',
    '\xff',
    '"',
    ';q=',
    ',',
    ':',
    '[',
  ];
  const junk = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 10 });
  const method = fc.constantFrom('GET', 'POST', 'PUT', 'DELETE');
  let redirects = 0;
  await fc.assert(
    fc.asyncProperty(
      method,
      fc.constantFrom('/', '/k', '/k/', 'http://x/k?'),
      junk,
      junk,
      async (verb, start, path, value) => {
        const headers = ['Host', 'User-Agent', 'Referer', 'Accept-Language', 'X-Forwarded-For'].map(
          (name) => `${name}: ${value}\r\n`,
        );
        const answer = await raw(
          client.target.visitorPort,
          `${verb} ${start}${path} HTTP/1.1\r\n${headers.join('')}Connection: close\r\n\r\n`,
        );
        expect(answer).toMatch(/^HTTP\/1.1 (302|400|404) /);
        if (answer.startsWith('HTTP/1.1 302')) redirects++;
      },
    ),
    { seed, numRuns: 600 },
  );
  expect(redirects).toBeGreaterThan(100);
  await eventually(async () => {
    const { clicks, bots } = await client.get(`/v1/links/${link.id}`);
    expect(clicks + bots).toBe(redirects);
  });
  expect(platform.logs('redirect')).not.toMatch(/"level":"(warn|error)"/);
});
