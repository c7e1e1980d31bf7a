import {
  CLICK_TEXT_LIMITS,
  ClickStream,
  clickStreamLimits,
  decodeBatch,
  MAX_BUFFERED_HITS,
  MISS_TEXT_LIMIT,
  HitBuffer,
  type HitCount,
  type HitKind,
} from '@waypost/click-stream';
import { HitRecorder } from '../../apps/redirect/src/clicks/hit-recorder';
import { redirectLimits } from '../../apps/redirect/src/limits';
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

  const sealed = await new HitBuffer(redis, 'misses').seal();
  expect(Object.fromEntries(sealed!.counts)).toEqual({
    'default/nothing': { hits: 3, lastAt: expect.any(Number), referrer: 'https://blog.example/post' },
    'default/?p=12': { hits: 1, lastAt: expect.any(Number) },
  });
  expect((await client.get('/v1/system')).clicks).toEqual(before);
  await new HitBuffer(redis, 'misses').release(sealed!);
});

it('takes no new path past the bound, and goes on counting the paths it has', async () => {
  const tallies = new HitBuffer(platform.redis, 'misses');
  const paths = [...Array(MAX_BUFFERED_HITS.misses + 5).keys()];
  const scan = new Map<string, HitCount>(paths.map((index) => [`default/${index}`, { hits: 1, lastAt: 1 }]));
  await tallies.add(scan);
  await tallies.add(scan);
  const sealed = await tallies.seal();
  expect(sealed!.counts.size).toBe(MAX_BUFFERED_HITS.misses);
  expect(sealed!.counts.get('default/0')).toEqual({ hits: 2, lastAt: 1 });
  expect((await tallies.seal())!.id).toBe(sealed!.id);
});

/** Empties Redis of the tallies of a kind, and counts the subjects of the latest. */
async function takeAll(kind: HitKind): Promise<number> {
  const tallies = new HitBuffer(platform.redis, kind);
  let size = 0;
  for (let sealed = await tallies.seal(); sealed; sealed = await tallies.seal()) {
    size = sealed.counts.size;
    await tallies.release(sealed);
  }
  return size;
}

it('records the stated numbers of misses and rules between two writes, and no further one', async () => {
  const { misses, 'rule-hits': rules } = redirectLimits.pendingHits;
  await takeAll('misses');
  const recorder = new HitRecorder(platform.redis);
  for (let n = 0; n <= misses; n++) recorder.miss({ domain: 'default', path: `/${n}` }, undefined);
  for (let n = 0; n <= rules; n++) recorder.ruleHit(`rule${n}`);
  await recorder.beforeApplicationShutdown();
  expect([await takeAll('misses'), await takeAll('rule-hits')]).toEqual([misses, rules]);
});

it('lets the stated number of rules wait in Redis, and no further one', async () => {
  const rules = MAX_BUFFERED_HITS['rule-hits'];
  const open = 'waypost:{rule-hits}:open';
  await platform.redis.eval("for n = 2, ARGV[1] do redis.call('HSET', KEYS[1], n, '1 1 ') end", 1, open, rules);
  await new HitBuffer(platform.redis, 'rule-hits').add(
    new Map(['last', 'over'].map((id) => [id, { hits: 1, lastAt: 1 }])),
  );
  expect(await platform.redis.hmget(open, 'last', 'over')).toEqual(['1 1 ', null]);
});

it("cuts a click's texts and a miss's referrer at their stated lengths", async () => {
  const { userAgent: agent, referrer, query } = CLICK_TEXT_LIMITS;
  const text = (length: number) => 'https://example.com/'.padEnd(length, 'x');
  for (const over of [0, 1]) {
    const headers = { 'user-agent': text(agent + over), referer: text(referrer + over) };
    await platform.client.visit(`/shop?${text(query + over)}`, headers);
  }
  await platform.client.visit('/gone', { referer: text(MISS_TEXT_LIMIT + 1) });
  const kept = { userAgent: text(agent), referrer: text(referrer), query: text(query) };
  await eventually(async () => {
    const entries = await new ClickStream(platform.redis).oldest(100);
    expect(entries.flatMap((entry) => decodeBatch(entry.text).clicks).slice(-2)).toMatchObject([kept, kept]);
    const tally = await platform.redis.hget('waypost:{misses}:open', 'default/gone');
    expect(tally?.split(' ')[2]).toBe(text(MISS_TEXT_LIMIT));
  });
});

it('dead-letters the latest unreadable records, cut short and for a time', async () => {
  const { deadLetters: max, deadLetterLength: length, deadLetterRetentionMs: keptMs } = clickStreamLimits;
  const record = (n: number, characters: number) => String(n).padEnd(characters, 'x');
  const stream = new ClickStream(platform.redis);
  for (let n = 0; n <= max; n++) await stream.deadLetter({ entryId: '', count: 1, text: record(n, length + (n % 2)) });
  const key = 'waypost:{clicks}:unreadable';
  expect(await platform.redis.lrange(key, 0, -1)).toEqual([...Array(max).keys()].map((n) => record(max - n, length)));
  expect(Math.ceil((await platform.redis.pttl(key)) / 3_600_000)).toBe(keptMs / 3_600_000);
});
