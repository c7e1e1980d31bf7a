import type { Client } from '../support/client';
import { times } from '../support/eventually';
import { outcomeOf } from '../support/outcomes';
import type { Platform } from '../support/platform';
import { useWorkerPlatform } from '../support/shared-platform';

let platform: Platform;
let client: Client;
let second: Client;
useWorkerPlatform((started) => ({ client } = platform = started));
beforeAll(async () => (second = await platform.addCommand()));

const url = 'https://example.com/page';
const either = (n: number) => (n % 2 ? client : second);

async function domain(host: string, settings = {}): Promise<Client> {
  await client.expect(201, 'POST', '/v1/domains', { host, ...settings });
  return client.on(host);
}

describe('a domain', () => {
  it('has keys of its own, under any spelling of its host; an unknown host gets the default domain', async () => {
    const books = await domain('Bücher.example');
    expect((await books.link({ key: 'x', url: `${url}/books` })).shortUrl).toBe(
      `http://xn--bcher-kva.example:${client.target.visitorPort}/x`,
    );
    await client.link({ key: 'x', url });
    expect((await client.on('XN--BCHER-KVA.example.:8080').visit('/x')).headers.location).toBe(`${url}/books`);
    expect((await client.on('unknown.example').visit('/x')).headers.location).toBe(url);
    expect((await client.get('/v1/links?domain=xn--bcher-kva.example')).items).toHaveLength(1);
    expect((await client.expect(422, 'POST', '/v1/links', { url, domain: 'unknown.example' })).field).toBe('domain');
  });

  it('sends home and misses elsewhere, but answers robots.txt and favicon.ico itself', async () => {
    const site = await domain('site.example', { homeUrl: 'example.com', notFoundUrl: `${url}/lost` });
    await site.expectVisit('/', 302, 'https://example.com/');
    await site.expectVisit('/nothing', 302, `${url}/lost`);
    expect((await site.visit('/robots.txt')).text).toMatch(/^User-agent: \*/);
    expect((await site.visit('/favicon.ico')).status).toBe(204);
    await client.expect(200, 'PATCH', '/v1/domains/site.example', { notFoundUrl: null });
    await site.expectVisit('/nothing', 404);
  });

  it('can be deleted only once its links are purged', async () => {
    const { id } = await (await domain('brief.example')).link({ url });
    await client.expect(409, 'POST', '/v1/domains', { host: 'brief.example' });
    await client.expect(204, 'DELETE', `/v1/links/${id}`);
    await client.expect(409, 'DELETE', '/v1/domains/brief.example');
    await client.expect(200, 'POST', `/v1/links/${id}/purge`);
    await client.expect(204, 'DELETE', '/v1/domains/brief.example');
    await client.expect(404, 'GET', '/v1/domains/brief.example');
  });

  it('is never deleted from under a link that is being made', async () => {
    await times(10, async (n) => {
      const host = `race${n}.example`;
      await domain(host);
      const [made, deleted] = await Promise.all([
        client.api('POST', '/v1/links', { url, domain: host }),
        second.api('DELETE', `/v1/domains/${host}`),
      ]);
      expect(['stored 409', '422 stored']).toContain(`${outcomeOf(made)} ${outcomeOf(deleted)}`);
    });
  });

  it('that is the default keeps its links and settings when the base URL changes', async () => {
    const { id } = await client.link({ key: 'moves', url });
    await client.expect(200, 'PATCH', '/v1/domains/localhost', { homeUrl: url });
    const moved = await platform.addCommand({ WAYPOST_BASE_URL: 'https://go.example' });
    expect((await moved.get(`/v1/links/${id}`)).shortUrl).toBe('https://go.example/moves');
    expect((await moved.get('/v1/domains')).items[0]).toMatchObject({
      host: 'go.example',
      isDefault: true,
      homeUrl: url,
    });
    await client.expect(200, 'PATCH', '/v1/domains/localhost', { homeUrl: null });
  });
});

describe('generated keys', () => {
  it('count in base 36 past a run of vanity keys, under racing writers', async () => {
    const { target } = await domain('count.example', { keyStyle: 'sequential' });
    const vanity = Array.from({ length: 40 }, (_, n) => (n + 3).toString(36).toUpperCase());
    await client.expect(200, 'POST', '/v1/links/bulk', {
      links: vanity.map((key) => ({ key, url, domain: target.host })),
    });
    const keys = [];
    for (let n = 0; n < 4; n++) keys.push((await client.on('count.example').link({ url })).key);
    expect(keys).toEqual(['1', '2', '17', '18']);
    const raced = await times(40, (n) => either(n).on('count.example').link({ url }));
    expect(new Set(raced.map((link) => link.key)).size).toBe(40);
  });

  it('are s/<number> in the numeric style, which /?p=<number> also reaches', async () => {
    const blog = await domain('blog.example', { keyStyle: 'numeric' });
    expect((await blog.link({ url })).key).toBe('s/1');
    expect((await blog.visit('/?p=1&utm_source=x')).headers.location).toBe(`${url}?utm_source=x`);
  });
});

describe('a loop', () => {
  const own = (key: string) => `http://localhost:${client.target.visitorPort}/${key}`;
  const chainOf = async (method: string, path: string, body?: object) => {
    const problem = await client.expect(422, method, path, body);
    expect(problem.code).toBe('redirect-loop');
    return problem.chain;
  };

  it('is refused with its chain, across domains and through targets, aliases and other spellings', async () => {
    const hop = await domain('hop.example');
    const a = await client.link({ key: 'a', url });
    await client.expect(200, 'PATCH', `/v1/links/${a.id}`, { key: 'a2' });
    await hop.link({ key: 'b', url, targets: [{ url: own('A/'), when: { os: 'ios' } }] });
    expect(await chainOf('PATCH', `/v1/links/${a.id}`, { fallbackUrl: 'hop.example/b' })).toEqual([
      own('a2'),
      'https://hop.example/b',
      own('A/'),
    ]);
  });

  it('is refused when a new key, a forwarded path or a restore would close it', async () => {
    await chainOf('POST', '/v1/links', { key: 'self', url: own('self') });
    await chainOf('POST', '/v1/links', { key: 'self', url: own('self').replace('localhost', '127.0.0.1') });
    await chainOf('POST', '/v1/links', { key: 'deep', url: own('deep/er'), forwardPath: true });
    const early = await client.link({ key: 'early', url: own('late') });
    await chainOf('POST', '/v1/links', { key: 'late', url: own('early') });
    await chainOf('PATCH', `/v1/links/${early.id}`, { key: 'late' });
    await client.expect(204, 'DELETE', `/v1/links/${early.id}`);
    await client.link({ key: 'late', url: own('early') });
    expect(await chainOf('POST', `/v1/links/${early.id}/restore`)).toEqual([own('early'), own('late'), own('early')]);
  });

  it("is refused through a domain's home and not-found URLs", async () => {
    const home = await domain('home.example', { homeUrl: own('start') });
    await chainOf('POST', '/v1/links', { key: 'start', url: 'home.example' });
    await chainOf('PATCH', '/v1/domains/home.example', { notFoundUrl: 'home.example/404' });
    await home.link({ key: '404', url });
    await client.expect(200, 'PATCH', '/v1/domains/home.example', { notFoundUrl: 'home.example/404' });
  });

  it('is named without the destinations that the caller may not read', async () => {
    const [mine, other] = [await domain('mine.example'), await domain('other.example')];
    await other.link({ key: 'b', url: 'mine.example/a?secret' });
    const { secret } = await client.expect(201, 'POST', '/v1/api-keys', {
      name: 'k',
      role: 'author',
      domains: ['mine.example'],
    });
    const { chain } = await mine
      .as(secret)
      .expect(422, 'POST', '/v1/links', { domain: 'mine.example', key: 'a', url: 'other.example/b' });
    expect(chain.slice(1)).toEqual(['https://other.example/b', '(hidden)']);
  });

  it('cannot be closed by two writers at once', async () => {
    await times(10, async (n) => {
      const ends = [`left${n}`, `right${n}`];
      const answers = await times(2, (side) =>
        either(side).api('POST', '/v1/links', { key: ends[side], url: own(ends[1 - side]!) }),
      );
      expect(answers.map(outcomeOf).sort()).toEqual([422, 'stored']);
    });
  });

  it('is not seen in another service on the same host', async () => {
    await client.link({ key: 'elsewhere', url: 'http://localhost:1/elsewhere' });
    await client.expectVisit('/elsewhere', 302, 'http://localhost:1/elsewhere');
  });
});
