import { MOST_TALLIES, Tallies, type Tally } from '@waypost/click-stream';
import { writeCountryFile } from '../support/country-file';
import { eventually, times } from '../support/eventually';
import { type Platform, startPlatform } from '../support/platform';
import { makeScratchFolder, removeFolder } from '../support/scratch';

const folder = makeScratchFolder();
let platform: Platform;

beforeAll(async () => {
  const file = writeCountryFile(folder, { '192.0.2.0/24': { country: { iso_code: 'DE' } } });
  platform = await startPlatform({ WAYPOST_COUNTRY_DB: file, WAYPOST_TRUSTED_PROXIES: '127.0.0.1' });
  const targets = [{ url: 'https://example.de/', when: { country: 'DE' } }];
  await eventually(() => platform.client.link({ url: 'https://example.com/' }));
  await platform.client.link({ key: 'shop', url: 'https://example.com/', targets });
  await platform.kill('projector', 'SIGTERM');
});

afterAll(async () => {
  await platform.stop();
  removeFolder(folder);
});

it('targets by the country that the country file gives', async () => {
  await platform.client.expectVisit('/shop', 302, 'https://example.de/', { 'x-forwarded-for': '192.0.2.9' });
  await platform.client.expectVisit('/shop', 302, 'https://example.com/', { 'x-forwarded-for': '198.51.100.9' });
});

it('tallies misses apart from the backlog of clicks', async () => {
  const { client, redis } = platform;
  const before = (await client.get('/v1/system')).clicks;
  await client.visit('/nothing?token=secret', { referer: 'https://blog.example/post' });
  await times(2, () => client.visit('/nothing'));
  await client.visit('/robots.txt');
  await client.visit('/?x=1&p=12');
  await eventually(async () => expect(await redis.hexists('waypost:{misses}:open', 'default/?p=12')).toBe(1));

  const sealed = await new Tallies(redis, 'misses').seal();
  expect(Object.fromEntries(sealed!.tallies)).toEqual({
    'default/nothing': { hits: 3, lastAt: expect.any(Number), referrer: 'https://blog.example/post' },
    'default/?p=12': { hits: 1, lastAt: expect.any(Number) },
  });
  expect((await client.get('/v1/system')).clicks).toEqual(before);
  await new Tallies(redis, 'misses').release(sealed!);
});

it('takes no new path past the bound, and goes on counting the paths it has', async () => {
  const tallies = new Tallies(platform.redis, 'misses');
  const paths = [...Array(MOST_TALLIES.misses + 5).keys()];
  const scan = new Map<string, Tally>(paths.map((index) => [`default/${index}`, { hits: 1, lastAt: 1 }]));
  await tallies.add(scan);
  await tallies.add(scan);
  const sealed = await tallies.seal();
  expect(sealed!.tallies.size).toBe(MOST_TALLIES.misses);
  expect(sealed!.tallies.get('default/0')).toEqual({ hits: 2, lastAt: 1 });
  expect((await tallies.seal())!.id).toBe(sealed!.id);
});
