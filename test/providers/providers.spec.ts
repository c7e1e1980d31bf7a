import type { IncomingHttpHeaders, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { providerLimits } from '../../apps/command/src/providers/limits';
import { databaseLimits } from '../../libs/database/src/limits';
import { limits } from '../../libs/domain/src/limits';
import { faultsOf } from '../kafka/asyncapi';
import type { Client } from '../support/client';
import { eventually, times } from '../support/eventually';
import type { Platform } from '../support/platform';
import { useWorkerPlatform } from '../support/shared-platform';
import { startSite } from '../support/site-server';
import { newSite } from '../support/sites';

let platform: Platform;
let client: Client;
useWorkerPlatform((started) => ({ client } = platform = started));

const token = 'a-token-of-the-service';
const url = 'https://example.com/post?a=1&b=%C3%A9';
const short = 'https://sho.example/x';

type Respond = (response: ServerResponse) => unknown;
const json = (status: number, body: unknown) => (response: ServerResponse) =>
  response.writeHead(status).end(JSON.stringify(body));

const stops: (() => Promise<void>)[] = [];
afterAll(() => Promise.all(stops.map((stop) => stop())));

/** A domain whose provider is a server on loopback. */
async function provided(type: string, respond: Respond, more = {}) {
  const service = { respond, asked: [] as { headers: IncomingHttpHeaders; body: string }[] };
  const server = await startSite((request, response) => {
    void text(request).then((body) => {
      service.asked.push({ headers: request.headers, body });
      service.respond(response);
    });
  });
  stops.push(server.stop);
  const provider = { type, endpoint: `${server.url}/shorten`, ...more };
  const { host } = await newSite(client, { provider: { ...provider, token } });
  const shorten = (by = client, headers = {}) =>
    by.expect(200, 'POST', '/v1/shortlinks', { url, domain: host }, headers);
  return Object.assign(service, { host, provider, shorten, path: `/v1/domains/${host}` });
}

const formOf = (body = '') => Object.fromEntries(new URLSearchParams(body));

it('asks dlvr.it once, and keeps the answer as an event', async () => {
  const service = await provided('dlvrit', json(200, [{ short: `${short}?a&b="` }]));
  const shortUrl = `${short}?a&b=%22`;
  const html = `<link rel="shortlink" href="${short}?a&amp;b=%22">`;
  const answer = { shortUrl, source: 'provider', html, header: `<${shortUrl}>; rel=shortlink` };
  expect([await service.shorten(), await service.shorten()]).toEqual([answer, answer]);
  expect(service.asked.map(({ body }) => formOf(body))).toEqual([{ key: token, url }]);

  const { items } = await client.get(`/v1/events?domain=${service.host}`);
  expect(items).toMatchObject([{ type: 'DomainCreated' }, { type: 'ShortlinkProvided', data: { url, shortUrl } }]);
  expect(items.flatMap(({ type, data }: any) => faultsOf('schemas/EventType', { type, data }))).toEqual([]);
});

it('asks Bitly with its token, domain and group', async () => {
  const service = await provided('bitly', json(201, { link: short }), { domain: 'sho.example', groupGuid: 'g1' });
  expect((await service.shorten()).shortUrl).toBe(short);
  expect(service.asked[0]?.headers.authorization).toBe(`Bearer ${token}`);
  expect(JSON.parse(service.asked[0]!.body)).toEqual({ long_url: url, domain: 'sho.example', group_guid: 'g1' });
});

it.each([
  [200, { status: 'success' }],
  [200, { status: 'fail', code: 'error:url' }],
  [400, { status: 'fail', code: 'error:url' }],
])('takes the short link of a YOURLS answer %i %j', async (status, body) => {
  const service = await provided('yourls', json(status, { ...body, shorturl: short }));
  expect((await service.shorten()).shortUrl).toBe(short);
  expect(formOf(service.asked[0]?.body)).toEqual({ action: 'shorturl', format: 'json', url, signature: token });
});

it('asks once for callers that come together, in any process', async () => {
  const held: ServerResponse[] = [];
  const service = await provided('bitly', (response) => held.push(response));
  const other = await platform.addCommand();
  const answers = Promise.all([client, other, client, other].map((by) => service.shorten(by)));
  const waiting = "select from pg_locks where locktype = 'advisory' and not granted";
  await eventually(async () => expect([held.length, (await platform.sql(waiting)).length]).toEqual([1, 1]));
  held.forEach(json(200, { link: short }));
  expect((await answers).map(({ shortUrl }) => shortUrl)).toEqual([short, short, short, short]);
  expect(service.asked).toHaveLength(1);
});

it.each<[string, Respond, string]>([
  ['an error', json(500, { link: short, message: token }), 'status 500'],
  ['a rate limit', json(429, {}), 'a rate limit'],
  ['a redirect', (response) => response.writeHead(307, { location: '/elsewhere' }).end(), 'status 307'],
  ['a page', (response) => response.end('<html>'), 'no usable short link'],
  ['a script as the link', json(200, { link: 'javascript:alert(1)' }), 'no usable short link'],
  ['a broken connection', (response) => response.destroy(), 'the connection failed'],
  ['silence', () => undefined, 'no complete answer came in time'],
])("gives Waypost's own link after %s, and asks again next time", async (_name, respond, cause) => {
  const service = await provided('bitly', respond);
  const own = await service.shorten();
  expect(own).toMatchObject({ source: 'local', warnings: [expect.stringContaining(cause)] });
  await client.on(service.host).expectVisit(new URL(own.shortUrl).pathname, 302, url);

  service.respond = json(200, { link: short });
  expect(await service.shorten()).toMatchObject({ source: 'provider', shortUrl: short });
  expect(service.asked).toHaveLength(2);
});

it('repeats the answer to an Idempotency-Key, whichever it was', async () => {
  const service = await provided('bitly', json(503, {}));
  const withKey = async (key: string) =>
    (await service.shorten(client, { 'idempotency-key': `provider ${key}` })).shortUrl;
  const own = await withKey('first');
  service.respond = json(200, { link: short });
  expect([await withKey('second'), await withKey('first'), await withKey('second')]).toEqual([short, own, short]);
  await client.expect(422, 'POST', '/v1/shortlinks', { url: `${url}2` }, { 'idempotency-key': 'provider second' });
});

it('keeps a token only for its endpoint, and deletes it when it is replaced', async () => {
  const { path, provider, shorten, asked } = await provided('bitly', json(200, { link: short }));
  const change = (status: number, to: object | null) => client.expect(status, 'PATCH', path, { provider: to });
  const isStored = async () => (await platform.sql("select from secrets where value = 'second'")).length > 0;

  const shown = (await client.get(path)).provider;
  expect(shown).toEqual({ ...provider, domain: null, groupGuid: null });
  expect((await change(200, shown)).version).toBe(1);
  expect((await change(422, { ...provider, endpoint: `${provider.endpoint}/other` })).field).toBe('provider.token');
  await change(200, { ...provider, token: 'second' });
  await shorten();
  expect([asked[0]?.headers.authorization, await isStored()]).toEqual(['Bearer second', true]);

  await change(200, null);
  expect([(await shorten()).source, await isStored()]).toEqual(['local', false]);
});

it.each([
  [{ type: 'other', token }, 'provider.type'],
  [{ type: 'bitly' }, 'provider.token'],
  [{ type: 'bitly', token: 'a\nb' }, 'provider.token'],
  [{ type: 'yourls', token }, 'provider.endpoint'],
  [{ type: 'yourls', token, endpoint: 'http://127.0.0.1/?signature=1' }, 'provider.endpoint'],
  [{ type: 'dlvrit', token, groupGuid: 'g' }, 'provider.groupGuid'],
])('refuses the provider %j', async (provider, field) => {
  expect(await client.expect(422, 'POST', '/v1/domains', { host: 'no.example', provider })).toMatchObject({ field });
});

it('puts the token in no event, answer or log', async () => {
  const service = await provided('bitly', json(502, { message: token }));
  await service.shorten();
  await eventually(() => expect(platform.logs('command')).toContain('status 502'));
  const shown = JSON.stringify([
    await platform.sql('select * from events'),
    await client.get('/v1/domains?limit=1000'),
  ]);
  expect(shown).toContain(service.provider.endpoint);
  expect(shown + platform.logs('command')).not.toContain(token);
});

it.each<[string, number, (size: number) => Respond]>([
  ['a short link', limits.providerText, (size) => json(200, { link: short.padEnd(size, 'x') })],
  [
    'an answer',
    providerLimits.maxResponseBytes,
    (size) => (response) => response.end(JSON.stringify({ link: short }).padStart(size)),
  ],
])('takes %s of %d, and none that is longer', async (_what, max, ofSize) => {
  const service = await provided('bitly', ofSize(max + 1));
  expect((await service.shorten()).source).toBe('local');
  service.respond = ofSize(max);
  expect((await service.shorten()).source).toBe('provider');
});

it('sends the stated number of requests at once, and queues a further one', async () => {
  const max = databaseLimits.poolConnections;
  const held: ServerResponse[] = [];
  const service = await provided('bitly', (response) => held.push(response));
  const ask = (n: number) => client.expect(200, 'POST', '/v1/shortlinks', { url: url + n, domain: service.host });
  const answers = times(max + 1, ask);
  await eventually(() => expect(held.length).toBeGreaterThanOrEqual(max));
  // By the end of a round trip, a further request that was not queued would have arrived.
  await client.get(service.path);
  service.respond = json(200, { link: short });
  held.forEach(service.respond);
  expect(held).toHaveLength(max);
  expect((await answers).map(({ source }) => source)).toEqual(Array(max + 1).fill('provider'));
});
