import { clicksOf, DAY_MS, DIMENSIONS, floorTo } from '@waypost/click-store';
import type { RawClick } from '@waypost/click-stream';
import fc from 'fast-check';
import { statsLimits } from '../../apps/command/src/stats/limits';
import { agents } from '../support/agents';
import { seed } from '../support/arbitraries';
import type { Client } from '../support/client';
import { writeCountryFile } from '../support/country-file';
import { eventually, times } from '../support/eventually';
import { type Platform, startPlatform } from '../support/platform';
import { makeScratchFolder, removeFolder } from '../support/scratch';
import { append, batchOf, drained, feed, madeClick } from './made-clicks';

const folder = makeScratchFolder();
const url = 'https://example.com/';
let platform: Platform;
let client: Client;

beforeAll(async () => {
  platform = await startPlatform({
    WAYPOST_COUNTRY_DB: writeCountryFile(folder, { '192.0.2.0/24': { country_code: 'DE' } }),
    WAYPOST_COUNTRY_HEADER: 'x-country',
    WAYPOST_TRUSTED_PROXIES: '127.0.0.1',
    WAYPOST_CLICK_RETENTION_DAYS: '36500',
  });
  client = platform.client;
});

afterAll(async () => {
  await platform.stop();
  removeFolder(folder);
});

const addLink = (fields: object = {}) => client.link({ url, ...fields });

function expectToAddUp(stats: any, clicks: number): void {
  const parts = ['series', ...DIMENSIONS.map(({ name }) => name), ...(stats.topLinks ? ['topLinks'] : [])];
  expect([stats.clicks, ...parts.map((part) => clicksOf(stats[part]))]).toEqual(Array(parts.length + 1).fill(clicks));
}

const rows = (counts: Record<string, number>) => Object.entries(counts).map(([value, clicks]) => ({ value, clicks }));
const between = (from: number, to: number) => `from=${new Date(from).toISOString()}&to=${new Date(to).toISOString()}`;

it("shows a visit's referrer, country, agent, campaign and destination, and keeps no address", async () => {
  const { id } = await addLink({ key: 'seen', targets: [{ url: `${url}app`, when: { os: 'ios' } }] });
  const reader = { referer: 'https://news.example/item?id=1', 'x-forwarded-for': '192.0.2.77' };
  await times(3, () => client.visit('/seen?utm_source=letter', reader));
  await client.visit('/seen', { 'user-agent': agents.iphone, 'x-country': 'np' });
  await client.visit('/seen', { 'user-agent': agents.preview });
  await eventually(async () => expect(await client.get(`/v1/links/${id}`)).toMatchObject({ clicks: 4, bots: 1 }));

  const stats = await client.get(`/v1/links/${id}/stats`);
  expect(stats).toMatchObject({
    bots: 1,
    referrers: rows({ 'news.example': 3, direct: 1 }),
    countries: rows({ DE: 3, NP: 1 }),
    browsers: rows({ Firefox: 3, Safari: 1 }),
    devices: rows({ desktop: 3, mobile: 1 }),
    destinations: rows({ [url]: 3, [`${url}app`]: 1 }),
    utmSources: rows({ letter: 3, none: 1 }),
  });
  expect(stats.series).toHaveLength(30);
  expectToAddUp(stats, 4);
  const tables = await platform.sql('select c::text from clicks c union all select detail from click_rollups');
  expect(JSON.stringify(tables) + platform.logs('projector')).not.toContain('192.0.2.77');
});

it('puts clicks on the right side of midnight, in a zone of 45 minutes and on a day of 25 hours', async () => {
  const { id } = await addLink();
  const moments = ['25T18:14:59.999', '25T18:15:00', '26T22:59:59', '26T23:00:00'];
  await feed(
    platform,
    moments.map((moment) => madeClick(id, `2025-10-${moment}Z`)),
  );
  const series = async (query: string) => {
    const stats = await client.get(`/v1/links/${id}/stats?from=2025-10-25T12:00:00Z&to=2025-10-28T00:00:00Z&${query}`);
    return stats.series.map(({ at, clicks }: any) => `${at.slice(5, 16)} ${clicks}`);
  };
  expect(await series('tz=Asia/Kathmandu')).toEqual([
    '10-24T18:15 1',
    '10-25T18:15 1',
    '10-26T18:15 2',
    '10-27T18:15 0',
  ]);
  expect(await series('tz=Europe/Berlin')).toEqual([
    '10-24T22:00 2',
    '10-25T22:00 1',
    '10-26T23:00 1',
    '10-27T23:00 0',
  ]);
  expect(await series('tz=Asia/Kolkata&interval=month')).toEqual(['09-30T18:30 4']);
  expect(await series('interval=hour')).toHaveLength(60);
});

describe('with clicks on links of two domains', () => {
  const [start, end] = [Date.UTC(2024, 2, 28), Date.UTC(2024, 3, 2)];
  const whole = between(start, end);
  let links: any[];
  let clicks: RawClick[];

  beforeAll(async () => {
    await client.expect(201, 'POST', '/v1/domains', { host: 'go.example' });
    links = [
      await addLink({ tags: ['t'], title: 'A' }),
      await addLink(),
      await addLink({ tags: ['t'], domain: 'go.example' }),
    ];
    clicks = [...Array(6000).keys()].map((n) => {
      const link = [0, 0, 0, 1, 1, 2][n % 6]!;
      return madeClick(links[link].id, start + n * 71_993, {
        domain: link === 2 ? 'go.example' : 'default',
        address: `198.51.100.${n % 97}`,
        referrer: n % 5 === 0 ? 'https://big.example/' : `https://tail${n}.example/`,
        userAgent: n % 11 === 0 ? agents.preview : agents.desktop,
      });
    });
    for (let part = 0; part < 3; part++)
      await feed(
        platform,
        clicks.filter((_, n) => (n % 7) % 3 === part),
      );
  });

  it('agrees with the clicks themselves for any range, zone and scope', async () => {
    const scopes: [string, number[]][] = [
      [`links/${links[0].id}/stats?`, [0]],
      ['stats?', [0, 1, 2]],
      ['stats?tag=t&', [0, 2]],
      ['stats?domain=localhost&', [0, 1]],
      ['stats?tag=t&domain=go.example&', [2]],
    ];
    const moment = fc.nat(5999).map((n) => start + n * 71_993);
    const from = fc.oneof(
      moment,
      moment.map((time) => floorTo(900_000, time)),
    );
    const length = fc.oneof(
      fc.integer({ min: 1, max: 1_000_000 }),
      fc.nat(480).map((n) => (n + 1) * 900_000),
    );
    const zone = fc.constantFrom('UTC', 'Europe/Berlin', 'Pacific/Chatham', 'America/St_Johns');
    const interval = fc.constantFrom('hour', 'day', 'month');
    const agrees = fc.asyncProperty(
      fc.constantFrom(...scopes),
      from,
      length,
      zone,
      interval,
      async ([path, own], from, length, tz, interval) => {
        const stats = await client.get(`/v1/${path}${between(from, from + length)}&tz=${tz}&interval=${interval}`);
        const ids = own.map((index) => links[index].id);
        const all = clicks.filter(({ at, linkId }) => at >= from && at < from + length && ids.includes(linkId));
        const people = all.filter((click) => click.userAgent === agents.desktop);
        expectToAddUp(stats, people.length);
        expect(stats.bots).toBe(all.length - people.length);
        expect(stats.visitors).toBe(new Set(people.map(({ at, address }) => `${floorTo(DAY_MS, at)} ${address}`)).size);
        const starts = stats.series.map((point: any) => Date.parse(point.at));
        const within = (index: number) => people.filter(({ at }) => at >= starts[index] && !(at >= starts[index + 1]));
        expect(stats.series.map((point: any) => point.clicks)).toEqual(
          starts.map((_: number, index: number) => within(index).length),
        );
      },
    );
    await fc.assert(agrees, { seed, numRuns: 80 });
  });

  it('folds a long tail into "other", in the answer and in storage', async () => {
    const stats = await client.get(`/v1/stats?${whole}&top=1`);
    expect(stats.referrers).toEqual(rows({ other: 4364, 'big.example': 1090 }));
    expect(stats.topLinks).toEqual([
      { value: links[0].id, clicks: 2727, shortUrl: links[0].shortUrl, title: 'A' },
      { value: 'other', clicks: 2727, shortUrl: null, title: null },
    ]);
    const [{ max }] = await platform.sql(
      'select max(json_array_length(detail::json -> 1)) / 2 as max from click_rollups',
    );
    expect(max).toBe(100);
  });

  it('shows a key that is limited to a domain nothing of the others', async () => {
    const key = await client.expect(201, 'POST', '/v1/api-keys', {
      name: 'go',
      role: 'admin',
      domains: ['go.example'],
    });
    const limited = client.as(key.secret);
    const own = await client.get(`/v1/stats?${whole}&domain=go.example`);
    expect(own.topLinks).toMatchObject([{ value: links[2].id }]);
    expect(await limited.get(`/v1/stats?${whole}`)).toEqual(own);
    expect((await limited.get(`/v1/stats?${whole}&tag=t`)).clicks).toBe(own.clicks);
    expect((await limited.get(`/v1/clicks?linkId=${links[0].id}`)).items).toEqual([]);
    const { text } = await limited.api('GET', '/v1/clicks/export');
    expect([text.includes('go.example'), text.includes('localhost')]).toEqual([true, false]);
    for (const path of ['stats', 'clicks', 'clicks/export', 'clicks/stream', 'misses']) {
      await limited.expect(403, 'GET', `/v1/${path}?domain=localhost`);
    }
    await limited.expect(403, 'GET', `/v1/links/${links[0].id}/stats`);
    await limited.expect(403, 'POST', '/v1/stats/rebuild');
  });
});

it.each([
  ['tz=Mars/Olympus', 'tz'],
  ['interval=week', 'interval'],
  ['from=yesterday', 'from'],
  ['from=2025-01-02T00:00:00Z&to=2025-01-01T00:00:00Z', 'from'],
  ['from=2020-01-01T00:00:00Z&interval=hour', 'interval'],
  ['from=1970-01-01T00:00:00Z&to=9999-01-01T00:00:00Z&interval=month', 'from'],
  ['top=0', 'top'],
  ['tag=%00', 'tag'],
  ['timezone=UTC', 'timezone'],
])('refuses %s, and names the field', async (query, field) => {
  expect(await client.expect(422, 'GET', `/v1/stats?${query}`)).toMatchObject({ field });
});

it('widens a range to the quarter hour where it cuts through too many clicks', async () => {
  const { id } = await addLink();
  const noon = Date.UTC(2023, 0, 1, 12);
  await feed(
    platform,
    [...Array(5100).keys()].map((n) => madeClick(id, noon + n)),
  );
  const lastOnes = (clicks: number) =>
    client.get(`/v1/links/${id}/stats?${between(noon + 5100 - clicks, noon + DAY_MS)}`);
  const max = statsLimits.rawClicksPerEnd;
  expect(await lastOnes(max)).toMatchObject({ from: '2023-01-01T12:00:00.100Z', clicks: max });
  expect(await lastOnes(max + 1)).toMatchObject({ from: '2023-01-01T12:00:00.000Z', clicks: 5100 });
});

it('drops old raw clicks and salts, keeps their statistics, and rebuilds the rest while clicks arrive', async () => {
  const { id } = await addLink();
  const today = floorTo(DAY_MS, Date.now());
  const [old, recent] = [today - 20 * DAY_MS, today - 2 * DAY_MS];
  const oldBatch = batchOf([madeClick(id, old + 1000), madeClick(id, old + 2000)]);
  await append(platform, oldBatch);
  const others = [...Array(450).keys()].map((n) => madeClick(`others${n}`, recent + n));
  await feed(platform, [...others, ...[...Array(5100).keys()].map((n) => madeClick(id, recent + n * 10_000))]);
  const read = () => client.get(`/v1/stats?${between(old, recent + DAY_MS)}&top=100`);
  const before = await read();
  const oldSalts = () => platform.sql('select from visitor_salts where day < $1', [new Date(today)]);
  const oldClicks = () => client.get(`/v1/clicks?to=${new Date(recent).toISOString()}`);
  expect([(await oldSalts()).length, (await oldClicks()).items.length]).not.toContain(0);

  // A projector that finds no schedules in Redis creates them again, and runs each at once.
  await platform.kill('projector', 'SIGTERM');
  await platform.sql('update visitor_salts set expires_at = now() where day < $1', [new Date(today)]);
  await platform.redis.del(await platform.redis.keys('waypost:{jobs-click-*'));
  await platform.start('projector', { WAYPOST_CLICK_RETENTION_DAYS: '10' });
  await eventually(async () => expect((await oldClicks()).items).toEqual([]), 60_000);
  await eventually(async () => expect(await oldSalts()).toEqual([]));
  await append(platform, oldBatch);
  await drained(platform);
  expect(await read()).toEqual(before);
  expect(await client.get(`/v1/links/${id}/stats?${between(old + 1500, recent)}`)).toMatchObject({
    from: new Date(old).toISOString(),
    clicks: 2,
  });

  await platform.sql("update click_rollups set clicks = 7, detail = '[[]]' where start >= $1", [new Date(recent)]);
  await platform.sql('update link_clicks set clicks = 7');
  await client.expect(202, 'POST', '/v1/stats/rebuild');
  let arrived = 0;
  await eventually(async () => {
    await append(platform, batchOf([madeClick(id, today + arrived++)]));
    expect((await client.get('/v1/stats/rebuild')).running).toBe(false);
  }, 90_000);
  await drained(platform);
  expect(await read()).toEqual(before);
  expect((await client.get(`/v1/links/${id}`)).clicks).toBe(5102 + arrived);
  expectToAddUp(await client.get(`/v1/links/${id}/stats`), 5102 + arrived);

  await feed(platform, [madeClick(id, old + 3000)]);
  expectToAddUp(await read(), Number(before.clicks) + 1);
});
