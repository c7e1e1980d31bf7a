import jsQR from 'jsqr';
import { PNG } from 'pngjs';
import type { Client } from '../support/client';
import { eventually, times } from '../support/eventually';
import { sharePlatform } from '../support/shared-platform';

let client: Client;
sharePlatform((platform) => ({ client } = platform));

const url = 'https://example.com/page';
const keysOf = async (query: string) => (await client.get(`/v1/links?${query}`)).items.map((link: any) => link.key);
const bulk = async (links: unknown[], headers?: any) =>
  (await client.expect(200, 'POST', '/v1/links/bulk', { links }, headers)).results;

async function walk(path: string): Promise<any[]> {
  let page = await client.get(path);
  const items = [...page.items];
  while (page.next !== null) items.push(...(page = await client.get(`${path}&cursor=${page.next}`)).items);
  return items;
}

describe('the list', () => {
  it('searches keys, aliases, URLs, titles and tags, in any case, taking each character literally', async () => {
    const { id } = await client.link({
      key: 'was-findme',
      url: 'example.com/Größe',
      title: '100% ÉTÉ_sale',
      tags: ['Spring fair'],
    });
    await client.expect(200, 'PATCH', `/v1/links/${id}`, { key: 'target' });
    await client.link({ key: 'decoy', url: `${url}%00`, title: '100 été-sale' });
    for (const q of ['TARGET', 'findme', 'größe', 'Gr%C3%B6', '100%', 'été_', 'fair spring']) {
      expect([q, await keysOf(`q=${encodeURIComponent(q)}`)]).toEqual([q, ['target']]);
    }
    for (const q of ['\\', "'; --", 'spring decoy']) expect(await keysOf(`q=${encodeURIComponent(q)}`)).toEqual([]);
  });

  it('filters by the state that each link shows', async () => {
    const fields = {
      active: { maxClicks: 2 },
      scheduled: { activeFrom: '2999-01-01T00:00:00Z' },
      expired: { expiresAt: '2001-01-01T00:00:00Z' },
      'used-up': { maxClicks: 1 },
      disabled: { disabled: true, expiresAt: '2001-01-01T00:00:00Z' },
      trashed: { disabled: true },
    };
    const results = await bulk(Object.entries(fields).map(([key, more]) => ({ key, url, tags: ['states'], ...more })));
    await client.expect(204, 'DELETE', `/v1/links/${results[5].link.id}`);
    for (const key of ['active', 'used-up']) await client.visit(`/${key}`);
    await eventually(async () => expect(await keysOf('tag=states&state=used-up')).toEqual(['used-up']));
    for (const state of Object.keys(fields)) {
      expect((await client.get(`/v1/links?tag=states&state=${state}`)).items).toMatchObject([{ key: state, state }]);
    }
    expect([(await keysOf('tag=states')).length, (await keysOf('tag=states&state=all')).length]).toEqual([5, 6]);
  });

  it('pages through each order without a gap or a repeat, ties included', async () => {
    const keys = Array.from({ length: 7 }, (_, n) => `order${n}`);
    for (const key of keys) await client.link({ key, url, tags: ['order'] });
    for (const key of ['order2', 'order2', 'order4']) await client.visit(`/${key}`);
    const order = async (sort: string) =>
      (await walk(`/v1/links?tag=order&limit=2&sort=${sort}`)).map((link) => link.key.at(-1)).join('');
    await eventually(async () => expect(await order('clicks')).toBe('2465310'));
    expect(await Promise.all(['fewest-clicks', 'oldest', 'newest'].map(order))).toEqual([
      '0135642',
      '0123456',
      '6543210',
    ]);
  });
});

describe('bulk create', () => {
  it('accepts or refuses each row by itself, in order', async () => {
    const results = await bulk([
      { url, key: 'row' },
      { url, key: 'ROW' },
      7,
      { url, colour: 'red' },
      { url: 'no' },
      { url },
    ]);
    expect(results.map((result: any) => result.problem?.code ?? result.link.url)).toEqual([
      ...[url, 'key-taken', 'invalid-request', 'invalid-request', 'invalid-url', url],
    ]);
  });

  it('takes 1,000 links that are all live when it answers, once however often it is repeated', async () => {
    const links = Array.from({ length: 1000 }, (_, n) => ({ url: `${url}/${n}`, tags: ['thousand'] }));
    const results = await bulk(links, { 'idempotency-key': 'thousand' });
    expect((await client.visit(`/${results[999].link.key}`)).headers.location).toBe(`${url}/999`);
    expect(await bulk(links, { 'idempotency-key': 'thousand' })).toEqual(results);
    // Many of them share a time of creation.
    const listed = (await walk('/v1/links?tag=thousand&limit=70')).map((link) => link.id);
    expect(listed.sort()).toEqual(results.map(({ link }: any) => link.id).sort());
    expect((await client.expect(422, 'POST', '/v1/links/bulk', { links: [...links, { url }] })).field).toBe('links');
  });
});

it('lists, renames, merges and deletes tags, each change in the history of its link', async () => {
  const results = await bulk([['t/ä', 't2'], ['t/ä'], ['t/ä']].map((tags) => ({ url, tags })));
  const [first, , trashed] = results.map(({ link }: any) => `/v1/links/${link.id}`);
  await client.expect(204, 'DELETE', trashed);
  const tags = async () => (await walk('/v1/tags?limit=1')).filter(({ name }) => /^t[/2]/.test(name));
  expect(await tags()).toEqual([
    { name: 't/ä', links: 2 },
    { name: 't2', links: 1 },
  ]);

  await client.expect(200, 'PATCH', `/v1/tags/${encodeURIComponent('t/ä')}`, { name: 't2' });
  expect([await tags(), (await client.get(trashed)).tags]).toEqual([[{ name: 't2', links: 2 }], ['t2']]);
  await client.expect(204, 'DELETE', '/v1/tags/t2');
  await client.expect(404, 'DELETE', '/v1/tags/t2');
  expect((await client.get(`${first}/history`)).items.map((item: any) => item.data.tags)).toEqual([
    ['t/ä', 't2'],
    ['t2'],
    [],
  ]);
});

it('feeds every event in order, and filters them', async () => {
  await client.expect(201, 'POST', '/v1/domains', { host: 'feed.example' });
  const link = await client.on('feed.example').link({ url });
  await client.expect(204, 'DELETE', `/v1/links/${link.id}`);
  const all = await walk('/v1/events?limit=500');
  expect(all.map((event) => event.id)).toEqual(all.map((_, index) => String(index + 1)));

  const types = async (query: string) => (await walk(`/v1/events?limit=2&${query}`)).map((event) => event.type);
  expect(await types('domain=feed.example')).toEqual(['DomainCreated', 'LinkCreated', 'LinkTrashed']);
  expect(await types(`stream=link-${link.id}&sort=newest`)).toEqual(['LinkTrashed', 'LinkCreated']);
  expect(await types('domain=feed.example&type=DomainCreated&type=LinkTrashed')).toEqual([
    'DomainCreated',
    'LinkTrashed',
  ]);
  expect(await types(`after=${all.at(-2).id}`)).toEqual(['LinkTrashed']);
  expect(await types(`from=${link.createdAt}&to=${all.at(-1).at}&actorId=${link.authorId}`)).toEqual(['LinkCreated']);
  expect(await types('actorId=nobody')).toEqual([]);
});

it('draws QR codes that a reader turns back into the short URL', async () => {
  const link = await client.link({ key: 'qr/é', url });
  const png = PNG.sync.read((await client.api('GET', `/v1/links/${link.id}/qr?format=png&size=300`)).body);
  expect(jsQR(new Uint8ClampedArray(png.data), png.width, png.height)?.data).toBe(link.shortUrl);

  const longest = await client.link({ key: '🍋'.repeat(200), url });
  const svg = await client.api('GET', `/v1/links/${longest.id}/qr`);
  expect([svg.headers['content-type'], svg.text.slice(0, 4)]).toEqual(['image/svg+xml', '<svg']);
});

describe('a shortlink', () => {
  const shortlink = (page: string) => client.expect(200, 'POST', '/v1/shortlinks', { url: page });

  it('is made once for racing callers, and again only once it leads elsewhere', async () => {
    const answers = await times(12, () => shortlink('example.com/post'));
    const [link, ...others] = (await client.get('/v1/links?q=example.com/post')).items;
    expect(others).toEqual([]);
    const { shortUrl } = link;
    const html = `<link rel="shortlink" href="${shortUrl}">`;
    for (const answer of answers)
      expect(answer).toEqual({ shortUrl, source: 'local', html, header: `<${shortUrl}>; rel=shortlink` });

    await client.expect(200, 'PATCH', `/v1/links/${link.id}`, { url });
    const again = new Set((await times(6, () => shortlink('example.com/post'))).map((answer) => answer.shortUrl));
    expect([again.size, again.has(shortUrl)]).toEqual([1, false]);
  });

  it('is a link that exists already, unless that one has conditions', async () => {
    await client.link({ url: 'example.com/known', maxClicks: 5 });
    const plain = await client.link({ url: 'example.com/known' });
    expect((await shortlink('https://example.com/known')).shortUrl).toBe(plain.shortUrl);
  });
});
