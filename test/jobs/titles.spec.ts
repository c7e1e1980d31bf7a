import type { ServerResponse } from 'node:http';
import { titleLimits } from '../../apps/projector/src/limits';
import { titleRetryLimits } from '../../libs/domain/src/policies/limits';
import type { Client } from '../support/client';
import { eventually, times } from '../support/eventually';
import { type Platform, startPlatform } from '../support/platform';
import { type Site, startSite, status, titled } from './site';

let platform: Platform;
let client: Client;
let site: Site;

beforeAll(async () => {
  site = await startSite('127.0.0.1');
  platform = await startPlatform({ WAYPOST_OUTBOUND_ALLOW: '127.0.0.1/32' });
  client = platform.client;
});
afterAll(async () => {
  await platform.stop();
  site.stop();
});

const request = (url: string, fields = {}) => client.link({ url, fetchTitle: true, ...fields });
const patch = (link: any, fields: object) => client.expect(200, 'PATCH', `/v1/links/${link.id}`, fields);

/** The link, once its latest request has been dealt with. */
async function settled({ id }: any, version = 1) {
  const done = 'select from title_requests where link_id = $1 and version >= $2 and due_at is null';
  await eventually(async () => expect(await platform.sql(done, [id, version])).toHaveLength(1), 30_000);
  return client.get(`/v1/links/${id}`);
}

/** A link whose page has been asked for, and not yet sent. */
async function inFlight(path: string) {
  let held: ServerResponse | undefined;
  const link = await request(site.serve(path, (response) => (held = response)));
  await eventually(() => expect(held).toBeDefined());
  return { link, answer: () => held!.end('<title>Late</title>') };
}

it('stores the title of the page behind a redirect, as a change by the system', async () => {
  const link = await request(site.serve('/hop', status(301, { location: site.serve('/page', titled('Q&amp;A')) })));
  expect(await settled(link)).toMatchObject({ title: 'Q&A', version: 2 });
  const { items } = await client.get(`/v1/links/${link.id}/history`);
  expect(items[1]).toMatchObject({ type: 'DescriptionChanged', data: { title: 'Q&A' } });
  expect(JSON.stringify(items[1].actor)).toContain('Waypost');
});

it('needs no more of a page than its head', async () => {
  const link = await request(site.serve('/endless', (response) => response.write('<title>Early</title></head>')));
  expect((await settled(link)).title).toBe('Early');
});

it('keeps a title that came with the request, and replaces an older one', async () => {
  const link = await request(site.serve('/kept', titled('Fetched')), { title: 'Mine' });
  expect((await settled(link)).title).toBe('Mine');
  const both = await patch(link, { title: 'Mine again', fetchTitle: true });
  expect((await settled(link, both.version)).title).toBe('Mine again');
  expect(site.seen('/kept')).toEqual([]);
  const alone = await patch(link, { fetchTitle: true });
  expect((await settled(link, alone.version)).title).toBe('Fetched');
});

it.each([
  ['title', () => ({ title: 'Mine' }), 'Mine'],
  ['url', () => ({ url: site.serve('/new', titled('New')) }), null],
  ['notes', () => ({ notes: 'Unrelated' }), 'Late'],
])('respects a change of %s made while the page was on its way', async (name, fields, title) => {
  const { link, answer } = await inFlight(`/race-${name}`);
  await patch(link, fields());
  answer();
  expect((await settled(link)).title).toBe(title);
});

it('tries again after a transient failure', async () => {
  const url = site.serve('/flaky', (response, seen) =>
    (site.seen('/flaky').length === 1 ? status(503) : titled('At last'))(response, seen),
  );
  expect((await settled(await request(url))).title).toBe('At last');
});

it('takes no title from an error page, a file, another scheme or a forbidden address', async () => {
  const forbidden = await startSite('127.0.0.2');
  const urls = [
    site.serve('/missing', (response) => response.writeHead(404).end('<title>Not found</title>')),
    site.serve('/file', (response) => response.setHeader('content-type', 'image/png').end('<title>No</title>')),
    'tel:123',
    forbidden.serve('/', titled('Secret')),
  ];
  const links = await Promise.all(urls.map(async (url) => settled(await request(url)))).finally(() => forbidden.stop());
  expect(links).toMatchObject(urls.map(() => ({ title: null, version: 1 })));
  expect(forbidden.connections()).toBe(0);
});

it("passes through the platform's own links uncounted, and takes no title from their guards", async () => {
  const url = site.serve('/behind', titled('Behind'));
  const own = (link: any) => `http://127.0.0.1:${client.target.visitorPort}/${link.key}`;
  await platform.kill('projector', 'SIGTERM');
  await platform.start('projector', { WAYPOST_BASE_URL: `http://127.0.0.1:${client.target.visitorPort}` });
  const open = await client.link({ url });
  const locked = await client.link({ url, password: 'secret' });
  expect((await settled(await request(own(open)))).title).toBe('Behind');
  expect((await settled(await request(own(locked)))).title).toBeNull();

  await client.visit(`/${open.key}`);
  await eventually(async () => expect(await client.get(`/v1/links/${open.id}`)).toMatchObject({ clicks: 1, bots: 0 }));
});

it('keeps a request through a shutdown and an emptied Redis', async () => {
  const { link } = await inFlight('/survivor');
  expect(await platform.kill('projector', 'SIGTERM')).toMatchObject({ code: 0 });
  await platform.redis.flushall();
  site.serve('/survivor', titled('Survived'));
  await platform.start('projector');
  expect((await settled(link)).title).toBe('Survived');
});

it('fetches nothing again when the log is read again', async () => {
  await settled(await request(site.serve('/once', status(404))));
  const before = site.requests.length;
  await platform.sql("delete from checkpoints where name = 'titles'");
  await settled(await request(site.serve('/last', titled('Last'))));
  expect(await platform.sql('select from title_requests where due_at is not null')).toEqual([]);
  expect(site.requests.slice(before).map(({ path }) => path)).toEqual(['/last']);
});

it('follows the stated number of redirects and reads the stated number of bytes, and no more', async () => {
  const { redirects, maxBytes: bytes } = titleLimits;
  const ending = (at: number) =>
    site.serve(`/long-${at}`, (response) => response.end('<title>Found</title>'.padStart(at)));
  const behind = (hops: number) => site.behind(hops, site.serve('/far', titled('Found')));
  const urls = [behind(redirects), behind(redirects + 1), ending(bytes), ending(bytes + 1)];
  const links = await Promise.all(urls.map(async (url) => settled(await request(url))));
  expect(links.map(({ title }) => title)).toEqual(['Found', null, 'Found', null]);
});

it('fetches the stated number of pages at once', async () => {
  const max = titleLimits.concurrency;
  const held: ServerResponse[] = [];
  const links = Array(max + 1).fill({ url: site.serve('/held', (response) => held.push(response)), fetchTitle: true });
  await client.expect(200, 'POST', '/v1/links/bulk', { links });
  const waiting = () => platform.redis.llen('waypost:{jobs-titles}:titles:wait');
  await eventually(async () => expect([held.length, await waiting()]).toEqual([max, 1]));
  site.serve('/held', titled('Held'));
  for (const response of held) response.end();
  await eventually(() => expect(site.seen('/held')).toHaveLength(max + 1));
});

it('waits ever longer between attempts, honours Retry-After up to its bound, and gives up after the last', async () => {
  const { retryDelaysMs, maxRetryAfterMs: longest } = titleRetryLimits;
  const [attempts, [, second, third]] = [retryDelaysMs.length + 1, retryDelaysMs];
  const url = site.serve('/busy', status(429, { 'retry-after': String(longest / 1000 + 60) }));
  const ids = await times(attempts - 1, async () => (await request(url)).id as string);
  /** The waits until the next attempt, rounded up to minutes, once these numbers of attempts have been made. */
  const waitsAfter = (made: number[]) =>
    eventually(async () => {
      const rows = await platform.sql(
        `select attempts, ceil(extract(epoch from due_at - clock_timestamp()) / 60)::int * 60000 as ms
         from title_requests where link_id = any($1) order by attempts`,
        [ids],
      );
      expect(rows.map((row) => row.attempts)).toEqual(made);
      return rows.map((row) => row.ms);
    });
  expect(await waitsAfter([1, 1, 1])).toEqual([longest, longest, longest]);
  site.serve('/busy', status(503));
  await platform.sql(
    'update title_requests set attempts = array_position($1, link_id), due_at = now() where link_id = any($1)',
    [ids],
  );
  expect(await waitsAfter([2, 3, 4])).toEqual([second, third, null]);
});
