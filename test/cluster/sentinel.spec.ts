import { checkRedisSettings } from '@waypost/redis';
import { readSettings } from '@waypost/settings';
import type { Client } from '../support/client';
import { eventually } from '../support/eventually';
import { type Platform, startPlatform } from '../support/platform';
import { startSentinelRedis, type SentinelRedis } from '../support/redis-sentinel';
import { tlsTransport } from '../support/redis-tls';
import { makeScratchFolder, removeFolder } from '../support/scratch';
import { countedClicks, expectWorking, makeLinks, visitDuring, warmCache } from './traffic';

const folder = makeScratchFolder();
let redis: SentinelRedis;
let platform: Platform;
let client: Client;

beforeAll(async () => {
  redis = await startSentinelRedis(tlsTransport(folder));
  ({ client } = platform = await startPlatform({}, redis));
});
afterAll(() => platform.stop().finally(() => removeFolder(folder)));

it.each([
  ['password of the sentinel', () => ({ REDIS_SENTINEL_PASSWORD: 'wrong' }), 'REDIS_SENTINEL_PASSWORD: a sentinel'],
  ['password of the master', () => ({ REDIS_URL: redis.url.replace('@', 'x@') }), 'REDIS_URL: Redis refuses'],
  ['name of the master', () => ({ REDIS_URL: redis.url.replace('/main', '/other') }), 'knows no master other'],
  [
    'scheme',
    () => ({
      REDIS_URL: `rediss://:${redis.sentinel.access.password}@127.0.0.1:${redis.sentinel.access.port}`,
      REDIS_SENTINEL_PASSWORD: '',
    }),
    'REDIS_URL names a sentinel: write it as rediss+sentinel://',
  ],
])('names a wrong %s', async (_what, wrong, message) => {
  const settings = readSettings({ REDIS_URL: redis.url, ...redis.env, ...wrong() });
  await expect(checkRedisSettings(settings)).rejects.toThrow(message);
});

it('follows the master when it is killed, over TLS and as a user with few rights', async () => {
  const links = await makeLinks(client, 10);
  const warmUpClicks = await warmCache(client, links);
  const statuses = await visitDuring(client, links, async () => {
    await redis.master.process.kill('SIGKILL');
    await eventually(async () => expect((await redis.replica.call('ROLE'))[0]).toBe('master'), 60_000);
    await expectWorking(client, 'after');
  });
  expect(new Set(statuses)).toEqual(new Set([302]));
  // Only the clicks that the master accepted just before it died can be missing.
  await eventually(async () => expect(await countedClicks(client, links)).toBeGreaterThan(statuses.length / 2));
  expect(await countedClicks(client, links)).toBeLessThanOrEqual(warmUpClicks + statuses.length);
  await eventually(async () => expect(await redis.replica.call('INFO', 'clients')).toMatch(/blocked_clients:[1-9]/));
  expect(await redis.replica.call('ACL', 'LOG')).toEqual([]);
  expect(await redis.replica.call('INFO', 'keyspace')).toMatch(/^# Keyspace\s+db2:\S+\s*$/);
});
