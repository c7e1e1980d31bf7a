import { HitBuffer, type HitCount } from '@waypost/click-stream';
import { missLimits } from '../../apps/projector/src/limits';
import type { Client } from '../support/client';
import { eventually, times } from '../support/eventually';
import { type Platform, startPlatform } from '../support/platform';

let platform: Platform;
let client: Client;

beforeAll(async () => {
  platform = await startPlatform();
  client = platform.client;
  const elsewhere = { homeUrl: 'https://example.com/', notFoundUrl: 'https://example.com/404' };
  await client.expect(201, 'POST', '/v1/domains', { host: 'go.example', ...elsewhere });
  await client.on('go.example').expectVisit('/', 302);
});
afterAll(() => platform.stop());

const listed = async (query = '', caller = client) =>
  (await caller.get(`/v1/misses?${query}`)).items.map(({ domain, path, hits }: any) => `${domain}${path} ${hits}`);

it('lists what got the 404 page or the not-found URL, most frequent first', async () => {
  await client.visit('/old?token=secret', { referer: 'https://user:pass@blog.example/post?session=1' });
  await times(2, () => client.visit('/old'));
  await times(2, () => client.on('go.example').visit('/old'));
  await client.on('go.example').visit('/');
  await client.on('unknown.example').visit('/gr%C3%B6%C3%9Fe');
  await eventually(async () =>
    expect(await listed()).toEqual(['localhost/old 3', 'go.example/old 2', 'localhost/gr%C3%B6%C3%9Fe 1']),
  );
  const first = await client.get('/v1/misses?limit=1');
  expect(first.items[0].referrer).toBe('https://blog.example/post');
  expect(await listed(`limit=1&cursor=${first.next}`)).toEqual(['go.example/old 2']);
  expect(await listed('sort=newest&domain=localhost&limit=1')).toEqual(['localhost/gr%C3%B6%C3%9Fe 1']);
  expect(await listed('q=GR%C3%B6')).toEqual(['localhost/gr%C3%B6%C3%9Fe 1']);
});

it('lets a limited key see and forget only the misses of its domains', async () => {
  const key = await client.expect(201, 'POST', '/v1/api-keys', { name: 'go', role: 'editor', domains: ['go.example'] });
  const limited = client.as(key.secret);
  expect(await listed('', limited)).toEqual(['go.example/old 2']);
  await limited.expect(403, 'DELETE', '/v1/misses?domain=localhost');
  await limited.expect(204, 'DELETE', '/v1/misses');
  await client.expect(204, 'DELETE', `/v1/misses?path=${encodeURIComponent('/gr%C3%B6%C3%9Fe')}`);
  expect(await listed()).toEqual(['localhost/old 3']);
});

it('stays bounded under a scan, and keeps the frequent misses and the latest', async () => {
  for (let round = 0; round < 3; round++) {
    const paths = [...Array(9000).keys()].map((n) => round * 9000 + n);
    const scan = new Map<string, HitCount>(
      paths.map((n) => [`default/scan-${n}-`, { hits: 1, lastAt: Date.now() + n }]),
    );
    await new HitBuffer(platform.redis, 'misses').add(scan);
    await eventually(async () => expect(await listed(`q=scan-${paths.at(-1)}-`)).toHaveLength(1), 60_000);
  }
  const [{ count }] = await platform.sql('select count(*)::int from misses');
  expect(count).toBeLessThanOrEqual(missLimits.maxPerDomain);
  expect(await listed('limit=1')).toEqual(['localhost/old 3']);
});

it('stores the stated number of misses, and at one more keeps the most frequent and the latest', async () => {
  const { maxPerDomain: max, keptPerDomain } = missLimits;
  await platform.sql(
    `insert into misses (domain, path, hits, last_seen)
     select 'full.example', '/' || n, $1 - n, to_timestamp(n) from generate_series(1, $1 - 1) n`,
    [max],
  );
  const storedAfter = async (path: string) => {
    await new HitBuffer(platform.redis, 'misses').add(
      new Map([[`full.example${path}`, { hits: 1, lastAt: Date.now() }]]),
    );
    return eventually(async () => {
      const [row] = await platform.sql(
        `select count(*)::int, bool_or(path = $1) as arrived from misses where domain = 'full.example'`,
        [path],
      );
      expect(row.arrived).toBe(true);
      return row.count;
    });
  };
  expect([await storedAfter('/last'), await storedAfter('/over')]).toEqual([max, 2 * keptPerDomain]);
});
