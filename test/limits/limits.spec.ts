import { Page } from '../access/callers';
import type { Client } from '../support/client';
import { eventually, times } from '../support/eventually';
import type { Platform } from '../support/platform';
import { sharePlatform } from '../support/shared-platform';
import { newSite } from '../support/sites';
import { describeImportLimits } from './imports';
import { countedLimits, fixtures, hookUrl, limitTable, url } from './limit-table';
import { describeOpenRequests } from './open-requests';
import { describePasswordLimits } from './passwords';
import { sendRaw } from './raw-socket';
import { describeRawVisits } from './raw-visits';
import { describeRetention } from './retention';
import { describeYourlsLimits } from './yourls';

let platform: Platform;
let client: Client;
const env = {
  WAYPOST_TRUSTED_PROXIES: '127.0.0.1',
  WAYPOST_OUTBOUND_ALLOW: '127.0.0.1',
  WAYPOST_ORIGIN_TIMEOUT_SECONDS: '120',
};
sharePlatform((started) => ({ client } = platform = started), env);

const head = async () => (await client.get('/v1/system')).position;
const asJson = { 'content-type': 'application/json' };

describe('a request is accepted at a limit, and refused just past it:', () => {
  beforeAll(async () => {
    fixtures.link = (await client.link({ url })).id;
    fixtures.webhook = (await client.expect(201, 'POST', '/v1/webhooks', { url: hookUrl, events: ['PageDeleted'] })).id;
  });

  it.each(limitTable)('%s, %d', async (...[, edge, call, refusal, step = 1]) => {
    const accepted = await client.api(...call(edge));
    expect(accepted.status < 300 ? 'accepted' : accepted.text).toBe('accepted');
    const before = await head();
    const { status, json } = await client.api(...call(edge + step));
    expect([413, 422]).toContain(status);
    expect([json.detail, await head()]).toEqual([expect.stringMatching(refusal), before]);
  });

  it.each(countedLimits)('the count of each %s, %d', async (scope, max, call) => {
    await platform.sql(
      `insert into claims select $1, 'filler' || n, 'filler'
       from generate_series(1, $2 - 1 - (select count(*) from claims where scope = $1)) n`,
      [scope, max],
    );
    const answers = [await client.api(...call()), await client.api(...call())];
    await platform.sql(`delete from claims where stream = 'filler'`);
    expect(answers[0]!.status).toBeLessThan(300);
    expect(answers[1]!.json.detail).toContain(`at most ${max}`);
  });

  it('the bytes of a bulk create and of a sign-in', async () => {
    const announcing = (path: string, bytes: number) =>
      client.api('POST', path, Buffer.alloc(0), { ...asJson, 'content-length': String(bytes) });
    const padded = (value: object, bytes: number) => Buffer.from(JSON.stringify(value).padEnd(bytes));
    await client.expect(200, 'POST', '/v1/links/bulk', padded({ links: [{ url }] }, 2 ** 24), asJson);
    await new Page(client).expect(401, 'POST', '/v1/session', padded({ name: 'a', password: 'b' }, 2 ** 14), asJson);
    expect((await announcing('/v1/links/bulk', 2 ** 24 + 1)).status).toBe(413);
    expect((await announcing('/v1/session', 2 ** 14 + 1)).status).toBe(413);
  });

  it('the nesting of a body', async () => {
    const nested = (depth: number) => Buffer.from('['.repeat(depth) + ']'.repeat(depth));
    expect((await client.expect(422, 'POST', '/v1/links', nested(32), asJson)).detail).toMatch(/expected object/);
    expect((await client.expect(400, 'POST', '/v1/links', nested(33), asJson)).detail).toMatch(/32 levels/);
  });

  it.each([
    ['apiPort', '/healthz', 64 * 1024, '413'],
    ['visitorPort', '/-/healthz', 32 * 1024, '431'],
  ] as const)('the path and headers on the %s', async (port, path, max, refusal) => {
    // Node counts the target and the names and values of the headers, and refuses the byte that reaches the limit.
    const statusAt = async (bytes: number) => {
      const target = `${path}?`.padEnd(bytes - 'HostxConnectionclose'.length, 'x');
      return (
        await sendRaw(client.target[port], `GET ${target} HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n`)
      ).slice(9, 12);
    };
    expect([await statusAt(max - 1), await statusAt(max)]).toEqual(['200', refusal]);
  });

  it('a password form', async () => {
    const { key } = await client.link({ url, password: 'right' });
    const post = async (bytes: number) =>
      (await client.visit(`/${key}`, {}, 'POST', 'password=right&'.padEnd(bytes, 'x'))).status;
    expect([await post(2 ** 14), await post(2 ** 14 + 1)]).toEqual([303, 413]);
  });

  it('rewrite tags', async () => {
    const add = (n: number) => client.api('POST', '/v1/rewrite-tags', { name: `tag${n}`, pattern: 'a' });
    for (let first = 0; first < 1000; first += 100) {
      expect((await times(100, (n) => add(first + n))).filter(({ status }) => status >= 300)).toEqual([]);
    }
    expect((await add(1000)).json.detail).toMatch(/at most 1000 tags/);
  });

  it('hops that the analyzer follows', async () => {
    const follow = (redirects: number) => {
      const hop = (n: number) => ({
        syntax: 'path',
        pattern: `/h${n}`,
        action: { type: 'redirect', to: `/h${n + 1}` },
      });
      const drafts = [...Array(redirects).keys()].map(hop);
      return client.expect(200, 'POST', '/v1/rules/test', { url: '/h0', drafts });
    };
    expect([await follow(20), await follow(21)]).toMatchObject([
      { loop: false, chain: { length: 20 } },
      { loop: true, chain: { length: 20 } },
    ]);
  });

  it('addresses followed in search of a loop', async () => {
    const leadingTo = ([url, ...more]: string[]) => ({
      url,
      targets: more.map((to) => ({ url: to, when: { os: 'ios' } })),
    });
    const outside = (name: string, count: number) => [...Array(count).keys()].map((n) => `${url}${name}/${n}`);
    const hubs = await times(
      8,
      async (n) => (await client.link(leadingTo(outside(`hub${n}`, 249)))).shortUrl as string,
    );
    await client.link(leadingTo(hubs));
    const { detail } = await client.expect(422, 'POST', '/v1/links', leadingTo([...hubs, url]));
    expect(detail).toMatch(/more than 2000 addresses/);
  });

  it('the HTML of a page', async () => {
    // The link's address is repeated at each use. Without the padding, this makes 992,508 characters.
    const markdown = (length: number) =>
      `${'[a],'.repeat(100)}${'x'.repeat(length - 992_508)}\n\n[a]: ${'/'.padEnd(9908, 'y')}`;
    await client.expect(201, 'POST', '/v1/pages', { title: 't', markdown: markdown(1_000_000) });
    const { detail } = await client.expect(422, 'POST', '/v1/pages', { title: 't', markdown: markdown(1_000_001) });
    expect(detail).toMatch(/1000000 characters of HTML/);
  });

  it('captures shown in a page', async () => {
    const site = await newSite(client);
    const { id } = await client.expect(201, 'POST', '/v1/pages', { title: 't', markdown: '{{splat}},'.repeat(201) });
    await site.rule('/p/*', { type: 'page', pageId: id });
    const { text } = await site.expectVisit(`/p/${'z'.repeat(1001)}`, 200);
    expect(text).toContain(`<p>${`${'z'.repeat(1000)},`.repeat(200)}{{splat}},</p>`);
  });

  it("what is kept of a click's destination, and of a miss", async () => {
    const site = await newSite(client);
    const long = url.padEnd(2049, 'x');
    const { id, key } = await site.link({ url: long });
    await site.expectVisit(`/${key}?utm_source=${'s'.repeat(254)}`, 302);
    await site.visit('/'.padEnd(513, 'm'), { referer: long });
    await eventually(async () => {
      const [click] = (await client.get(`/v1/clicks?linkId=${id}`)).items;
      expect(click.destination).toBe(long.slice(0, 2048));
      expect(JSON.stringify(click)).toContain(`"${'s'.repeat(253)}"`);
      const [miss] = (await client.get(`/v1/misses?domain=${site.host}`)).items;
      expect(miss.path).toBe('/'.padEnd(512, 'm'));
    });
  });
});

// These are not spec files of their own, so that they share the platform.
describeRawVisits(() => platform);
describeOpenRequests(() => platform);
describeImportLimits(() => platform);
describeRetention(() => platform);
describePasswordLimits(() => platform);
describeYourlsLimits(() => platform);
