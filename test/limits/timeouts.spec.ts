// These tests wait out real timeouts, all at the same time. Each checks that a timeout fires and is not early. How late
// it fires depends on the machine's load, so that is bounded only by the test's own timeout.
import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { migrate } from '@waypost/database';
import { KafkaCluster } from '@waypost/kafka';
import { readSettings } from '@waypost/settings';
import pg from 'pg';
import { backupLimits } from '../../apps/command/src/backup/limits';
import { providerLimits } from '../../apps/command/src/providers/limits';
import { linkCheckJobLimits, titleLimits } from '../../apps/projector/src/limits';
import { linkCheckLimits } from '../../libs/domain/src/policies/limits';
import { kafkaLimits } from '../../libs/kafka/src/limits';
import { append, batchOf, madeClick } from '../clicks/made-clicks';
import { type Site, startSite, status } from '../jobs/site';
import { waypost } from '../operations/waypost';
import type { Client } from '../support/client';
import { eventually, times } from '../support/eventually';
import type { Platform } from '../support/platform';
import { inspectRedis } from '../support/redis-client';
import { makeScratchFolder } from '../support/scratch';
import { startRedis } from '../support/servers';
import { sharePlatform } from '../support/shared-platform';
import { newSite } from '../support/sites';

let platform: Platform;
let client: Client;
const cleanUps: (() => unknown)[] = [];
afterAll(() => Promise.all(cleanUps.map((cleanUp) => cleanUp())));
sharePlatform((started) => ({ client } = platform = started), { WAYPOST_OUTBOUND_ALLOW: '127.0.0.0/24' });

const waitMs = 90_000;

/** Returns the result of `work`, and fails if it came before the timeout. */
async function expectToLast<T>(timeoutMs: number, work: () => Promise<T>): Promise<T> {
  const start = performance.now();
  const result = await work();
  // A timer counts from the start of its event loop iteration, which may be a little earlier.
  expect(performance.now() - start).toBeGreaterThan(0.95 * timeoutMs);
  return result;
}

async function siteAt(lastByte: number): Promise<Site> {
  const site = await startSite(`127.0.0.${lastByte}`);
  cleanUps.push(() => site.stop());
  return site;
}

async function connect(url: string, name = 'test'): Promise<pg.Client> {
  const connection = new pg.Client({ connectionString: url, application_name: name }).on('error', () => undefined);
  await connection.connect();
  cleanUps.push(() => connection.end());
  return connection;
}

it.concurrent('abandons the fetch of a title from a silent server', async () => {
  let abandoned = false;
  const url = (await siteAt(1)).serve('/', (response) => response.on('close', () => (abandoned = true)));
  await expectToLast(titleLimits.timeoutMs, async () => {
    await client.link({ url, fetchTitle: true });
    await eventually(() => expect(abandoned).toBe(true), waitMs);
  });
});

it.concurrent('abandons a link check, runs the stated number at once, and postpones a throttled one', async () => {
  const domain = await newSite(client, { checkLinks: true });
  const retryMs = linkCheckLimits.retryDelayMs;
  const before = Date.now();
  const throttled = await domain.link({ url: (await siteAt(2)).serve('/', status(429)) });
  await eventually(async () => {
    const [{ due_at }] = await platform.sql('select due_at from link_checks where link_id = $1', [throttled.id]);
    expect(due_at - retryMs).toBeGreaterThanOrEqual(before);
    expect(due_at - retryMs).toBeLessThanOrEqual(Date.now());
  }, waitMs);

  // A host gets one check at a time, so each link has a host of its own.
  const max = linkCheckJobLimits.concurrency;
  const arrivals: number[] = [];
  const hold = () => arrivals.push(performance.now());
  const links = await times(max + 1, async (n) => ({
    domain: domain.host,
    url: (await siteAt(10 + n)).serve('/', hold),
  }));
  const start = performance.now();
  await client.expect(200, 'POST', '/v1/links/bulk', { links });
  await eventually(() => expect(arrivals.length).toBeGreaterThan(max), waitMs);
  // The last can start only when an earlier one has timed out.
  expect(arrivals.filter((at) => at - start < 0.95 * linkCheckJobLimits.timeoutMs)).toHaveLength(max);
});

it.concurrent('stops waiting for a silent provider, and for another process that asks it', async () => {
  const held: ServerResponse[] = [];
  const endpoint = (await siteAt(3)).serve('/', (response) => held.push(response));
  const { host } = await newSite(client, { provider: { type: 'bitly', endpoint, token: 'token' } });
  const shorten = () => client.expect(200, 'POST', '/v1/shortlinks', { url: 'https://example.com/', domain: host });
  const other = await connect(platform.databaseUrl);

  const first = expectToLast(providerLimits.timeoutMs, shorten);
  await eventually(() => expect(held).toHaveLength(1));
  // The test plays another process that asks next: it queues for the lock that the request holds.
  const { rowCount } = await other.query(`
    select pg_advisory_lock(classid::bigint << 32 | objid::bigint) from pg_locks join pg_stat_activity using (pid)
    where locktype = 'advisory' and granted and state = 'idle in transaction' and query like '%hashtextextended%'`);
  expect(rowCount).toBe(1);
  expect((await first).warnings).toEqual([expect.stringContaining('no complete answer came in time')]);

  const second = await expectToLast(providerLimits.timeoutMs, shorten);
  expect([second.warnings, held.length]).toEqual([[expect.stringContaining('did not come in time')], 1]);
});

it.concurrent.each([
  ['to finish the TLS handshake', 'true', kafkaLimits.connectionTimeoutMs],
  ['to answer', 'false', kafkaLimits.requestTimeoutMs],
])('stops waiting for a Kafka broker %s', async (_what, KAFKA_TLS, timeoutMs) => {
  const broker = createServer().listen(0, '127.0.0.1');
  await once(broker, 'listening');
  const KAFKA_BROKERS = `127.0.0.1:${(broker.address() as AddressInfo).port}`;
  const connected = once(broker, 'connection') as Promise<[Socket]>;
  await expectToLast(timeoutMs, async () => {
    const failure = new KafkaCluster(readSettings({ KAFKA_BROKERS, KAFKA_TLS })).createIfMissing('topic').catch(String);
    const [socket] = await connected;
    // Further tries are refused at once.
    broker.close();
    await once(socket.resume(), 'close');
    expect(await failure).toMatch(/connect/i);
  });
});

const { lockWaitMs: lockMs, projectorStallMs: routesMs } = backupLimits;

/** A backup of the platform, and an empty database and Redis on which no projector runs. */
async function prepareRestore(database: string) {
  const redis = await startRedis();
  cleanUps.push(() => redis.stop());
  await platform.sql(`create database ${database}`);
  const file = join(makeScratchFolder(), 'backup');
  const databaseUrl = platform.databaseUrl.replace(/postgres$/, database);
  return {
    redis,
    databaseUrl,
    backUp: () => waypost(['backup', file], { DATABASE_URL: platform.databaseUrl, REDIS_URL: redis.url }),
    restore: () => waypost(['restore', file], { DATABASE_URL: databaseUrl, REDIS_URL: redis.url }),
  };
}

it.concurrent('a backup stops waiting for clicks, and a restore stops waiting for the routes', async () => {
  const { redis, databaseUrl, backUp, restore } = await prepareRestore('unattended');
  const connection = inspectRedis(redis);
  await append({ redis: connection }, batchOf([madeClick('waiting', Date.now())]));
  connection.disconnect();
  await client.link({ url: 'https://example.com/' });
  expect(await expectToLast(backupLimits.clickWaitMs, backUp)).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('1 clicks wait in Redis'),
  });

  // A restore waits for the routes only if it sees a connection of one of the apps.
  await connect(databaseUrl, 'waypost');
  expect(await expectToLast(routesMs, restore)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('once a projector runs'),
  });
});

it.concurrent('a restore stops waiting for a lock', async () => {
  const { databaseUrl, backUp, restore } = await prepareRestore('locked');
  expect(await backUp()).toMatchObject({ code: 0 });
  await migrate(databaseUrl);
  await (await connect(databaseUrl)).query('begin; lock table link_list');
  expect(await expectToLast(lockMs, restore)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('keeps a lock'),
  });
});
