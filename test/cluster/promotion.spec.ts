import { Jobs } from '@waypost/jobs';
import { connectRedis, waitForFirstAttempt } from '@waypost/redis';
import { readSettings } from '@waypost/settings';
import { DOMAIN_SHARD, shardKey } from '../../libs/route-store/src/layout';
import type { Client } from '../support/client';
import { eventually, times } from '../support/eventually';
import { type Platform, startPlatform } from '../support/platform';
import { startRedisCluster, type TestCluster } from '../support/redis-cluster';
import type { RedisNode } from '../support/redis-node';
import { countedClicks, expectWorking, makeLinks, statusesOf, visitDuring, warmCache } from './traffic';

const streams = 16;
let cluster: TestCluster;
let platform: Platform;
let client: Client;
/** The master that holds the domains, on which the lookup of every other route depends. */
let master: RedisNode;
let replica: RedisNode;

beforeAll(async () => {
  cluster = await startRedisCluster({ replicas: true });
  ({ client } = platform = await startPlatform({ WAYPOST_CLICK_STREAMS: String(streams) }, cluster));
  master = await cluster.masterOf(shardKey(DOMAIN_SHARD, 'live'));
  replica = cluster.nodes[cluster.nodes.indexOf(master) + 3]!;
});
afterAll(() => platform.stop());

it('spreads clicks over the masters, and counts each once with two projectors', async () => {
  const links = await makeLinks(client, 1);
  await platform.kill('projector', 'SIGSTOP');
  for (let visit = 0; visit < streams; visit++) await statusesOf(client, links);
  await eventually(async () => expect((await client.get('/v1/system')).clicks.waiting).toBeGreaterThanOrEqual(streams));
  const held = await times(3, (at) => cluster.nodes[at]!.call('KEYS', 'waypost:{clicks*}:stream'));
  expect(held.map((keys) => keys.length > 0)).toEqual([true, true, true]);
  await platform.kill('projector', 'SIGCONT');
  const second = await platform.addProjector();
  for (let visit = 0; visit < streams; visit++) await statusesOf(client, links);
  await eventually(async () => expect(await countedClicks(client, links)).toBe(2 * streams), 60_000);
  await platform.kill(second, 'SIGTERM');
});

/** A queue that lives on the master, with a worker that records the jobs that it runs. */
async function queueOnMaster() {
  const settings = readSettings({ REDIS_URL: cluster.url });
  const redis = await waitForFirstAttempt(connectRedis(settings, 'test'));
  const jobs = new Jobs(settings, redis);
  let name = 'q';
  while ((await cluster.masterOf(`{jobs-${name}}`)) !== master) name += 'q';
  const [queue, done] = [jobs.queue<string>(name), new Set<string>()];
  jobs.work(queue, 1, ({ data }) => Promise.resolve(void done.add(data)));
  jobs.onApplicationBootstrap();
  const run = async (data: string) => {
    await eventually(() => queue.add('job', data));
    await eventually(() => expect(done).toContain(data), 40_000);
  };
  return { run, close: () => jobs.onModuleDestroy().then(() => redis.disconnect()) };
}

it('keeps its guarantees when a master is killed and a replica that lacks its last writes takes over', async () => {
  const [visited, [repeated]] = [await makeLinks(client, 20), await makeLinks(client, 1)];
  const queue = await queueOnMaster();
  try {
    await queue.run('before');

    // The replica gets these clicks, but never learns that they were counted.
    await platform.kill('projector', 'SIGSTOP');
    for (let visit = 0; visit < streams; visit++) await statusesOf(client, [repeated]);
    const mark = `{${DOMAIN_SHARD}}mark`;
    await master.call('SET', mark, 1);
    await eventually(async () => expect(await replica.call('KEYS', mark)).toHaveLength(1));
    await replica.call('CONFIG', 'SET', 'masterauth', 'wrong');
    await master.call('CLIENT', 'KILL', 'TYPE', 'replica');
    await platform.kill('projector', 'SIGCONT');
    await eventually(async () => expect(await countedClicks(client, [repeated])).toBe(streams), 60_000);

    const lost = await makeLinks(client, 90);
    await client.expect(201, 'POST', '/v1/domains', { host: 'lost.example' });
    const onLostDomain = await makeLinks(client.on('lost.example'), 20);
    // These misses make the redirect app see that the old master has confirmed every shard.
    await times(200, (at) => client.visit(`/never-made-${at}`));

    const warmUpClicks = await warmCache(client, visited);
    const statuses = await visitDuring(client, visited, async () => {
      await platform.kill('projector', 'SIGSTOP');
      await master.process.kill('SIGKILL');
      expect(await statusesOf(client, lost.slice(0, 30))).not.toContain(404);
      await eventually(async () => expect((await replica.call('ROLE'))[0]).toBe('master'), 60_000);
      await client.expectVisit('/-/readyz', 200);
      expect(await statusesOf(client, lost.slice(30))).toEqual([302, 503]);
      const fresh = await platform.addRedirect();
      await fresh.expectVisit('/-/readyz', 200);
      expect(await statusesOf(fresh.on('lost.example'), onLostDomain)).toEqual([503]);

      await platform.kill('projector', 'SIGCONT');
      await eventually(async () => expect(await statusesOf(client, lost)).toEqual([302]), 60_000);
      await eventually(async () => expect(await statusesOf(fresh.on('lost.example'), onLostDomain)).toEqual([302]));
    });

    expect(new Set(statuses)).toEqual(new Set([302]));
    await expectWorking(client, 'after');
    expect(await countedClicks(client, [repeated])).toBe(streams);
    expect(await countedClicks(client, visited)).toBeLessThanOrEqual(warmUpClicks + statuses.length);
    await queue.run('after');
  } finally {
    await queue.close();
  }
}, 300_000);
