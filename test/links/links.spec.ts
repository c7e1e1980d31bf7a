import fc from 'fast-check';
import { preview } from '../support/agents';
import { seed, typedKey } from '../support/arbitraries';
import type { Client } from '../support/client';
import { eventually, times } from '../support/eventually';
import { outcomeOf } from '../support/outcomes';
import { useWorkerPlatform } from '../support/shared-platform';
import { newSite } from '../support/sites';

let client: Client;
useWorkerPlatform((platform) => ({ client } = platform));

const url = 'https://example.com/page';
const pathOf = (link: any) => `/v1/links/${link.id}`;
const locationOf = async (path: string) => (await client.visit(path)).headers.location;

describe('a new link', () => {
  it('is read back as it was written, with a short URL that redirects', async () => {
    const written = {
      key: 'Größe/1',
      url,
      title: '<b>"x"</b>',
      tags: ['a b'],
      redirectStatus: 307,
      forwardQuery: false,
    };
    const link = await client.link(written);
    expect(link).toMatchObject({ ...written, author: 'admin', state: 'active', version: 1, clicks: 0, aliases: [] });
    expect(link.shortUrl).toBe(`http://localhost:${client.target.visitorPort}/Gr%C3%B6%C3%9Fe/1`);
    expect(await client.get(pathOf(link))).toEqual(link);
    expect(await client.visit(`${new URL(link.shortUrl).pathname}?dropped`)).toMatchObject({
      status: 307,
      headers: { location: url },
    });
  });

  it('resolves under whatever key was accepted, in each way a client may send it', async () => {
    const site = await newSite(client);
    await fc.assert(
      fc.asyncProperty(typedKey, fc.uuid(), async (key, mark) => {
        const link = await site.link({ key, keyFallback: true, url: `${url}/${mark}` });
        for (const path of [new URL(link.shortUrl).pathname, `/${encodeURIComponent(link.key.normalize('NFD'))}/`]) {
          expect((await site.visit(path)).headers.location).toBe(link.url);
        }
      }),
      { seed, numRuns: 120 },
    );
  });

  it.each([
    'https://example.com/a%2Fb%20c?x=%26%3D+y&x#frag%20ment',
    'spotify:track:1',
    'https://example.com/?q='.padEnd(32_768, 'x'),
  ])('sends visitors to its destination unchanged (%#)', async (destination) => {
    expect(await locationOf(`/${(await client.link({ url: destination })).key}`)).toBe(destination);
  });

  it("forwards the visitor's query byte for byte", async () => {
    await client.link({ key: 'query', url: `${url}?own=1#top` });
    expect(await locationOf('/query?b=%7e+%zz&own=2&a&a=[|]')).toBe(`${url}?own=1&b=%7e+%zz&a&a=[|]#top`);
  });

  it.each([
    [301, 'private, max-age=90'],
    [302, 'no-store'],
    [307, 'no-store'],
    [308, 'private, max-age=90'],
  ])('answers %d with Cache-Control %s', async (redirectStatus, caching) => {
    const { status, headers } = await client.visit(`/${(await client.link({ url, redirectStatus })).key}`);
    expect([status, headers['cache-control']]).toEqual([redirectStatus, caching]);
  });

  it('is refused a key that is taken in any case, and is offered a free one', async () => {
    for (const key of ['Café', 'café-2']) await client.link({ key, url });
    const problem = await client.expect(409, 'POST', '/v1/links', { key: 'CAFE\u0301', url });
    expect(problem).toMatchObject({ code: 'key-taken', suggestion: 'CAFE\u0301-3' });
    const fallback = await client.link({ key: 'café', url, keyFallback: true });
    expect(fallback).toMatchObject({
      key: expect.stringMatching(/^[0-9a-z]{7}$/),
      warnings: [expect.stringMatching(/taken/)],
    });
  });
});

describe('an idempotency key', () => {
  it('makes one link of racing repeats, and gives each the first answer', async () => {
    const send = (body: object) => client.expect(201, 'POST', '/v1/links', body, { 'idempotency-key': 'race' });
    const answers = await times(20, () => send({ url, key: 'once?', keyFallback: true }));
    await client.expect(200, 'PATCH', pathOf(answers[0]), { title: 'Later' });
    answers.push(await send({ keyFallback: true, key: 'once?', url }));
    for (const answer of answers) expect(answer).toEqual({ ...answers[0], key: 'once_' });
  });

  it('is refused for another request', async () => {
    const headers = { 'idempotency-key': 'reused' };
    await client.expect(201, 'POST', '/v1/links', { url }, headers);
    for (const [path, body] of [
      ['/v1/links', { url: `${url}2` }],
      ['/v1/links/bulk', { links: [{ url }] }],
    ] as const) {
      expect((await client.expect(422, 'POST', path, body, headers)).code).toBe('idempotency-mismatch');
    }
  });

  it('keeps a late repeat of a restore from undoing a later trashing', async () => {
    const path = pathOf(await client.link({ url }));
    for (let round = 0; round < 2; round++) {
      await client.expect(204, 'DELETE', path);
      await client.expect(200, 'POST', `${path}/restore`, undefined, { 'idempotency-key': 'restore' });
    }
    expect((await client.get(path)).state).toBe('trashed');
  });
});

describe('a change', () => {
  it('touches only the fields it names, and null clears one', async () => {
    const link = await client.link({ url, title: 'Title', tags: ['a'], redirectStatus: 301, notes: 'Stays' });
    const changed = await client.expect(200, 'PATCH', pathOf(link), { title: null, tags: null, redirectStatus: null });
    expect(changed).toMatchObject({ url, title: null, tags: [], redirectStatus: 302, notes: 'Stays' });
  });

  it('lets just one of the writers with the same ETag through', async () => {
    const path = pathOf(await client.link({ url }));
    const { etag } = (await client.api('GET', path)).headers;
    const answers = await times(10, (n) => client.api('PATCH', path, { title: `${n}` }, { 'if-match': etag }));
    expect(answers.map(outcomeOf).sort()).toEqual([...Array(9).fill(412), 'stored']);
    await client.expect(412, 'DELETE', path, undefined, { 'if-match': etag });
  });

  it('keeps the old key, for this link alone, until a purge', async () => {
    const link = await client.link({ key: 'old', url });
    await client.link({ key: 'other', url });
    expect((await client.expect(409, 'PATCH', pathOf(link), { key: 'OTHER' })).code).toBe('key-taken');
    expect(await client.expect(200, 'PATCH', pathOf(link), { key: 'new', url: `${url}2` })).toMatchObject({
      aliases: ['old'],
    });
    for (const path of ['/old', '/new']) await client.expectVisit(path, 302, `${url}2`);

    await client.expect(409, 'POST', `${pathOf(link)}/purge`);
    await client.expect(204, 'DELETE', pathOf(link));
    await client.expectVisit('/old', 410);
    await client.expect(409, 'POST', '/v1/links', { key: 'old', url });

    await client.expect(200, 'POST', `${pathOf(link)}/purge`);
    await client.expect(404, 'GET', pathOf(link));
    await client.expectVisit('/new', 404);
    await client.link({ key: 'old', url: `${url}3` });
    expect(await locationOf('/old')).toBe(`${url}3`);
    expect((await client.get(`${pathOf(link)}/history`)).items.at(-1).type).toBe('LinkPurged');
  });
});

describe('the life of a link', () => {
  it('starts and ends on time, though it is cached and nothing is written', async () => {
    const statusesOf = (links: any[]) =>
      Promise.all(links.map(async ({ key }) => (await client.visit(`/${key}`)).status));
    /** Both links must be cached before their time comes. How long that takes depends on the machine's load. */
    const cacheLinks = async (leadMs: number): Promise<{ links: any[]; before: number[]; time: number }> => {
      const time = Date.now() + leadMs;
      const at = new Date(time).toISOString();
      const links = await Promise.all([client.link({ url, activeFrom: at }), client.link({ url, expiresAt: at })]);
      await statusesOf(links);
      const before = await statusesOf(links);
      return Date.now() < time ? { links, before, time } : cacheLinks(2 * leadMs);
    };
    const { links, before, time } = await cacheLinks(1000);
    await eventually(() => expect(Date.now()).toBeGreaterThan(time), 60_000);

    expect([before, await statusesOf(links)]).toEqual([
      [404, 302],
      [302, 410],
    ]);
    expect(await Promise.all(links.map((link) => client.get(pathOf(link))))).toMatchObject([
      { state: 'active', version: 1 },
      { state: 'expired', version: 1 },
    ]);
  });

  it('uses the fallback URL when disabled, but not when trashed', async () => {
    const link = await client.link({ key: 'off', url, disabled: true, fallbackUrl: 'example.com/else' });
    expect(await locationOf('/off')).toBe('https://example.com/else');
    await client.expect(204, 'DELETE', pathOf(link));
    expect((await client.expectVisit('/off', 410)).text).toContain('no longer available');
  });
});

describe('the past', () => {
  it('can be read, and brought back', async () => {
    const first = await client.link({ key: 'past', url, title: 'First' });
    const path = pathOf(first);
    await client.expect(200, 'PATCH', path, { url: `${url}2`, title: 'Second' });
    await client.visit('/past');
    await eventually(async () => expect((await client.get(path)).clicks).toBe(1));

    expect(await client.get(`${path}?at=${first.createdAt}`)).toEqual(first);
    await client.expect(404, 'GET', `${path}?at=2001-01-01T00:00:00%2B05:45`);
    expect((await client.expect(422, 'POST', `${path}/revert`, { version: 4 })).detail).toMatch(/versions 1 to 3/);
    expect(await client.expect(200, 'POST', `${path}/revert`, { version: 1 })).toMatchObject({
      url,
      title: 'First',
      version: 5,
    });

    const page = await client.get(`${path}/history?limit=2`);
    expect(page.items[1]).toMatchObject({
      version: 2,
      type: 'DestinationChanged',
      actor: 'admin',
      data: { url: `${url}2` },
    });
    expect((await client.get(`${path}/history?cursor=${page.next}`)).items.map((item: any) => item.version)).toEqual([
      3, 4, 5,
    ]);
  });
});

it("counts people's clicks and bots apart, HEAD not at all, and leaves the ETag alone", async () => {
  const link = await client.link({ key: 'counted', url });
  await client.visit('/counted', {}, 'HEAD');
  await times(3, () => client.visit('/counted', { 'user-agent': preview }));
  await times(20, () => client.visit('/counted'));
  await eventually(async () => expect(await client.get(pathOf(link))).toMatchObject({ clicks: 20, bots: 3 }));
  expect((await client.api('GET', pathOf(link))).headers.etag).toBe('"1"');
});
