import { existsSync, readdirSync } from 'node:fs';
import { appNames } from '../../apps/cli/src/processes/app-program';
import { eventually } from '../support/eventually';
import { startPostgres, startRedis, type TestServer } from '../support/servers';
import { Installation, waypostStart } from './launch';

let postgres: TestServer;
let redis: TestServer;
let site: Installation;
let urls: NodeJS.ProcessEnv;
beforeEach(async () => {
  [postgres, redis, site] = await Promise.all([startPostgres(), startRedis(), Installation.create()]);
  urls = { DATABASE_URL: postgres.url, REDIS_URL: redis.url };
});
afterEach(async () => {
  await site.remove();
  await Promise.all([postgres.stop(), redis.stop()]);
});

it('starts no server of its own when both URLs are set', async () => {
  await site.launch(urls).ready();
  await site.client.link({ key: 'outside', url: 'https://example.com/' });
  await site.client.expectVisit('/outside', 302, 'https://example.com/');
  expect(readdirSync(site.dataFolder)).toEqual(['run']);
});

it('runs each app alone, without a data folder', async () => {
  const launches = appNames.map((name) => site.launch(urls, [...waypostStart, name]));
  await Promise.all(launches.map((launch) => launch.prints('app is running')));
  const { key } = await eventually(() => site.client.link({ url: 'https://example.com/' }), 60_000);
  await site.client.expectVisit(`/${key}`, 302, 'https://example.com/');

  expect(existsSync(site.dataFolder)).toBe(false);
  expect(await Promise.all(launches.map((launch) => launch.stop()))).toEqual([0, 0, 0]);
});
