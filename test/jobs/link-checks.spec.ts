import { linkCheckJobLimits } from '../../apps/projector/src/limits';
import type { Client } from '../support/client';
import { eventually } from '../support/eventually';
import { type Platform, startPlatform } from '../support/platform';
import { type Responder, type Site, startSite, status } from './site';

const gapMs = 100;
let platform: Platform;
let client: Client;
let site: Site;
const sites: Site[] = [];

async function newSite() {
  sites.push(await startSite(`127.0.0.${sites.length + 1}`));
  return sites.at(-1)!;
}

beforeAll(async () => {
  platform = await startPlatform({
    WAYPOST_OUTBOUND_ALLOW: '127.0.0.0/25',
    WAYPOST_LINK_CHECK_SECONDS: '1',
    WAYPOST_LINK_CHECK_GAP_MS: String(gapMs),
  });
  await platform.addProjector();
});
beforeEach(async () => {
  site = await newSite();
  client = platform.client.on(`d${sites.length}.test`);
  await client.expect(201, 'POST', '/v1/domains', { host: client.target.host, checkLinks: true });
});
afterEach(() => setChecks(false));
afterAll(async () => {
  await platform.stop();
  for (const each of sites) each.stop();
});

const setChecks = (checkLinks: boolean) =>
  client.expect(200, 'PATCH', `/v1/domains/${client.target.host}`, { checkLinks });
const linkTo = (path: string, responder: Responder, fields = {}) =>
  client.link({ url: site.serve(path, responder), ...fields });
const patch = (link: any, fields: object) => client.expect(200, 'PATCH', `/v1/links/${link.id}`, fields);
const listed = async (broken: boolean) =>
  (await client.get(`/v1/links?broken=${broken}&domain=${client.target.host}`)).items;
const expectCheck = (link: any, check: object) =>
  eventually(async () => expect((await client.get(`/v1/links/${link.id}`)).check).toMatchObject(check), 30_000);
const expectRequests = (path: string, count: number) =>
  eventually(() => expect(site.seen(path).length).toBeGreaterThanOrEqual(count), 30_000);

it('flags a destination that is gone, leaves the version alone, and clears the flag on recovery', async () => {
  const [good, bad] = [await linkTo('/good', status(200)), await linkTo('/bad', status(404))];
  expect(bad.check).toBeNull();
  await expectCheck(good, { broken: false, status: 200 });
  const check = { broken: true, url: bad.url, status: 404, error: null, checkedAt: expect.any(String) };
  await expectCheck(bad, check);
  expect(await listed(true)).toMatchObject([{ id: bad.id, version: 1, check }]);
  expect(await listed(false)).toMatchObject([{ id: good.id }]);
  expect(new Set(site.seen('/good').map(({ method }) => method))).toEqual(new Set(['HEAD']));

  site.serve('/bad', status(200));
  await expectCheck(bad, { broken: false, status: 200 });
  expect(await listed(true)).toEqual([]);
  await client.expect(422, 'GET', '/v1/links?broken=maybe');
});

it.each([
  ['url', (url: string) => ({ url })],
  ['fallbackUrl', (url: string) => ({ fallbackUrl: url })],
  ['targets', (url: string) => ({ targets: [{ url, when: { os: 'ios' } }] })],
  ['split', (url: string) => ({ split: [{ url, weight: 1 }] })],
])('checks %s, and drops its flag as soon as it changes', async (_field, fields) => {
  const url = site.serve('/bad', status(410));
  const link = await linkTo('/good', status(200), fields(url));
  await expectCheck(link, { broken: true, url });
  expect(await listed(true)).toHaveLength(1);
  expect((await patch(link, fields('tel:123'))).check?.broken).not.toBe(true);
  expect(await listed(true)).toEqual([]);
});

it('asks with GET where HEAD is refused', async () => {
  const link = await linkTo('/', (response, { method }) => response.writeHead(method === 'HEAD' ? 405 : 200).end());
  await expectCheck(link, { broken: false, status: 200 });
});

it('flags a transient failure only when it occurs for the third time', async () => {
  // The third check is held back, so that the state after two failures can be seen.
  let release = () => undefined as unknown;
  const link = await linkTo('/', (response) => {
    if (site.requests.length === 5) release = () => response.destroy();
    else response.destroy();
  });
  await expectRequests('/', 5);
  await expectCheck(link, { broken: false, status: null, error: 'connection' });
  release();
  await expectCheck(link, { broken: true, error: 'connection' });
});

it('never flags a destination that only keeps the checker out', async () => {
  const forbidden = await startSite('127.0.0.200');
  const inside = await client.link({ url: forbidden.serve('/', status(404)) });
  await Promise.all([linkTo('/401', status(401)), linkTo('/403', status(403))]);
  await linkTo('/429', status(429, { 'retry-after': '0' }));
  await Promise.all([expectRequests('/401', 7), expectRequests('/403', 7), expectRequests('/429', 4)]).finally(() =>
    forbidden.stop(),
  );
  await expectCheck(inside, { broken: false, error: 'address-refused' });
  expect([await listed(true), forbidden.connections()]).toEqual([[], 0]);
});

it('leaves a gap between the requests to a host, across projectors', async () => {
  const links = [...Array(8).keys()].map((n) => ({
    domain: client.target.host,
    url: site.serve(`/${n}`, status(404)),
  }));
  await client.expect(200, 'POST', '/v1/links/bulk', { links });
  await eventually(async () => expect(await listed(true)).toHaveLength(8), 30_000);
  const gaps = site.requests.slice(1).map(({ at }, index) => at - site.requests[index]!.at);
  expect(Math.min(...gaps)).toBeGreaterThan(gapMs * 0.9);
});

it('asks a slow host one thing at a time, leaves one that says 429 alone, and goes on with others', async () => {
  const [slow, busy] = [await newSite(), await newSite()];
  for (const path of ['/a', '/b', '/c']) {
    await client.link({ url: slow.serve(path, () => undefined) });
    await client.link({ url: busy.serve(path, status(429, { 'retry-after': '3600' })) });
  }
  await eventually(() => expect([slow.requests.length, busy.requests.length]).not.toContain(0));
  await linkTo('/', status(200));
  await expectRequests('/', 2);
  expect([slow.requests.length, busy.requests.length]).toEqual([1, 1]);
});

it('checks only active links', async () => {
  await linkTo('/disabled', status(404), { disabled: true });
  await linkTo('/expired', status(404), { expiresAt: '2001-01-01T00:00:00Z' });
  await linkTo('/scheduled', status(404), { activeFrom: '2999-01-01T00:00:00Z' });
  await platform.client.link({ url: site.serve('/other-domain', status(404)) });
  const link = await linkTo('/active', status(404));
  await expectCheck(link, { broken: true });
  expect(new Set(site.requests.map(({ path }) => path))).toEqual(new Set(['/active']));
  expect((await patch(link, { disabled: true })).check).toBeNull();
  expect(await listed(true)).toEqual([]);
});

it('takes up all the links of a domain when checks are switched on, and forgets them when switched off', async () => {
  const rows = async () =>
    (await platform.sql('select from link_checks where domain = $1 and broken', [client.target.host])).length;
  await setChecks(false);
  const links = Array(600).fill({ domain: client.target.host, url: site.serve('/shared', status(404)) });
  await client.expect(200, 'POST', '/v1/links/bulk', { links });
  await setChecks(true);
  await eventually(async () => expect(await rows()).toBe(600), 30_000);
  expect(site.requests.length).toBeLessThan(100);
  await setChecks(false);
  await eventually(async () => expect(await rows()).toBe(0));
});

it('goes on after Redis has died and lost everything', async () => {
  const link = await linkTo('/', status(200));
  await expectCheck(link, { broken: false });
  await platform.kill('redis');
  site.serve('/', status(404));
  await platform.start('redis');
  await platform.redis.flushall();
  await expectCheck(link, { broken: true });
});

it('follows the stated number of redirects, and no more', async () => {
  const max = linkCheckJobLimits.redirects;
  const end = site.serve('/end', status(200));
  const [near, far] = [
    await client.link({ url: site.behind(max, end) }),
    await client.link({ url: site.behind(max + 1, end) }),
  ];
  await expectCheck(near, { status: 200, error: null });
  await expectCheck(far, { status: null, error: 'too-many-redirects' });
});
