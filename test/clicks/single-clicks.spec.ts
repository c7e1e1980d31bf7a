import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { ClickReader } from '@waypost/click-store';
import { Database } from '@waypost/database';
import { agents } from '../support/agents';
import type { Client } from '../support/client';
import { eventually, times } from '../support/eventually';
import type { Platform } from '../support/platform';
import { useWorkerPlatform } from '../support/shared-platform';
import { newSite } from '../support/sites';
import { append, batchOf, drained, feed, madeClick } from './made-clicks';

let platform: Platform;
let client: Client;
let opened: IncomingMessage[] = [];

useWorkerPlatform((started) => ({ client } = platform = started));
afterEach(() => {
  for (const response of opened) response.destroy();
  opened = [];
});

async function open({ target }: Client, path: string, headers: object = {}): Promise<IncomingMessage> {
  const options = { host: '127.0.0.1', port: target.apiPort, path, agent: false };
  const request = get({ ...options, headers: { authorization: `Bearer ${target.key}`, ...headers } });
  const [response] = (await once(request, 'response')) as [IncomingMessage];
  opened.push(response.on('error', () => undefined));
  return response;
}

async function follow(caller: Client, query = '', headers: object = {}) {
  const response = await open(caller, `/v1/clicks/stream?${query}`, headers);
  let text = '';
  response.setEncoding('utf8').on('data', (piece: string) => (text += piece));
  return {
    response,
    clicks: () => [...text.matchAll(/^data: (.*)\n\n/gm)].map(([, data]) => JSON.parse(data!)),
    lastId: () => [...text.matchAll(/^id: (.*)\n/gm)].at(-1)![1],
  };
}

async function keyFor(fields: object = {}): Promise<{ id: string; caller: Client }> {
  const { id, secret } = await client.expect(201, 'POST', '/v1/api-keys', {
    name: 'reader',
    role: 'viewer',
    ...fields,
  });
  return { id, caller: client.as(secret) };
}

async function allPages(path: string): Promise<any[]> {
  const items = [];
  for (let page = await client.get(path); ; page = await client.get(`${path}&cursor=${page.next}`)) {
    items.push(...page.items);
    if (page.next === null) return items;
  }
}

const numbered = (linkId: string, ...terms: (string | number)[]) =>
  terms.map((term) => madeClick(linkId, Date.now(), { query: `utm_term=${term}` }));
const termsOf = (clicks: any[]) => clicks.map((click) => click.utmTerm);

describe('lists and exports', () => {
  it('pages both ways in the order of storing, so that a click that comes late is not skipped', async () => {
    await feed(platform, numbered('paged', 1, 2, 3, 4));
    const { position } = (await client.get('/v1/clicks?limit=1')).items[0];
    await feed(platform, [madeClick('paged', Date.now() - 3 * 86_400_000, { query: 'utm_term=late' })]);
    expect(termsOf(await allPages('/v1/clicks?linkId=paged&limit=2'))).toEqual(['late', '4', '3', '2', '1']);
    expect(termsOf(await allPages('/v1/clicks?linkId=paged&limit=2&sort=oldest'))).toEqual([
      '1',
      '2',
      '3',
      '4',
      'late',
    ]);
    expect(termsOf(await allPages(`/v1/clicks?after=${position}`))).toEqual(['late']);
    await client.expect(422, 'GET', '/v1/clicks?cursor=nonsense');
  });

  it('finds rare clicks far apart in bounded queries, for an export and a stream alike', async () => {
    await feed(platform, numbered('rare', 'first'));
    await platform.sql('update click_counter set position = position + 2000000');
    await feed(platform, numbered('rare', 'last'));

    const database = new Database(platform.databaseUrl);
    const page = await new ClickReader(database).scan(0, 10, { linkId: 'rare' }).finally(() => database.destroy());
    expect([termsOf(page.clicks), page.more]).toEqual([['first'], true]);
    const { text } = await client.api('GET', '/v1/clicks/export?linkId=rare');
    expect(text.match(/,(first|last),/g)).toEqual([',first,', ',last,']);
    expect(termsOf(await allPages('/v1/clicks?linkId=rare&sort=oldest'))).toEqual(['first', 'last']);
    const stream = await follow(client, 'linkId=rare&after=0');
    await eventually(() => expect(termsOf(stream.clicks())).toEqual(['first', 'last']));
  });

  it('exports as NDJSON what the list shows, and as CSV without formulas', async () => {
    await feed(platform, numbered('exported', '%3D1%2B1', ...Array(2500).keys()));
    const listed = await allPages('/v1/clicks?linkId=exported&limit=1000&sort=oldest');
    const ndjson = await client.api('GET', '/v1/clicks/export?linkId=exported&format=ndjson');
    expect(
      ndjson.text
        .trimEnd()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ).toEqual(listed);

    const csv = await client.api('GET', '/v1/clicks/export?linkId=exported');
    const [names, first, ...rest] = csv.text
      .trimEnd()
      .split('\r\n')
      .map((line) => line.split(','));
    const row = Object.fromEntries(names!.map((name, index) => [name, first![index]]));
    expect(row).toMatchObject({ id: listed[0].id, domain: 'localhost', bot: 'false', referrer: '', utmTerm: "'=1+1" });
    expect([csv.headers['content-type'], rest.length]).toEqual(['text/csv; charset=utf-8', 2500]);
  });
});

describe('the live stream', () => {
  it('sends the new clicks that pass its filters, and resumes after Last-Event-ID', async () => {
    await feed(platform, numbered('live', 'before'));
    const first = await follow(client, 'linkId=live&bot=false');
    const startId = await eventually(first.lastId);
    const bot = madeClick('live', Date.now(), { userAgent: agents.preview });
    await feed(platform, [...numbered('elsewhere', 0), bot, ...numbered('live', 1, 2)]);
    await eventually(() => expect(termsOf(first.clicks())).toEqual(['1', '2']));
    first.response.destroy();

    await feed(platform, numbered('live', 3));
    const resumed = await follow(client, 'linkId=live&bot=false&after=0', { 'last-event-id': first.lastId() });
    const fromStart = await follow(client, 'linkId=live&bot=false', { 'last-event-id': startId });
    await eventually(() => expect(termsOf(resumed.clicks())).toEqual(['3']));
    await eventually(() => expect(termsOf(fromStart.clicks())).toEqual(['1', '2', '3']));
    await client.expect(422, 'GET', '/v1/clicks/stream', undefined, { 'last-event-id': 'x' });
    await client.expect(200, 'HEAD', '/v1/clicks/stream');
  });

  it("keeps to its key's domains, and ends when the key is revoked", async () => {
    const { host } = await newSite(client);
    const { id, caller } = await keyFor({ domains: [host] });
    const stream = await follow(caller);
    await feed(platform, [madeClick('other', Date.now()), madeClick('own', Date.now(), { domain: host })]);
    await eventually(() => expect(stream.clicks()).toMatchObject([{ linkId: 'own' }]));
    await client.expect(204, 'DELETE', `/v1/api-keys/${id}`);
    await eventually(() => expect(stream.response.complete).toBe(true));
  });

  it('bounds the streams of a caller, and drops one that does not read', async () => {
    const { caller } = await keyFor();
    await times(49, () => follow(caller, 'linkId=quiet'));
    const stalled = await open(caller, '/v1/clicks/stream');
    await caller.expect(429, 'GET', '/v1/clicks/stream');
    await client.expect(200, 'HEAD', '/v1/clicks/stream');

    // This is more than the sockets' buffers hold.
    const large = madeClick('flood', Date.now(), { destination: `https://example.com/${'x'.repeat(2000)}` });
    await append(platform, ...Array.from({ length: 100 }, () => batchOf(Array(100).fill(large))));
    await drained(platform);
    await eventually(() => caller.expect(200, 'HEAD', '/v1/clicks/stream'), 60_000);
    await eventually(() => expect(stalled.resume().destroyed).toBe(true));
    expect(stalled.complete).toBe(false);
  });

  it('ends when the command app stops', async () => {
    const stream = await follow(client);
    await eventually(stream.lastId);
    await platform.kill('command', 'SIGTERM');
    await eventually(() => expect(stream.response.complete).toBe(true));
    await platform.start('command');
  });
});
