import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { ClickQuota } from '@waypost/route-store';
import { Redis } from 'ioredis';
import pg from 'pg';
import { beginSnapshot, dumpTable } from '../../apps/command/src/backup/dump-tables';
import { connect } from '../../apps/command/src/backup/schema';
import { TableLoader } from '../../apps/command/src/backup/table-loader';
import { startSite, status } from '../jobs/site';
import { Installation } from '../launcher/launch';
import { eventually, times } from '../support/eventually';
import { inspectRedis } from '../support/redis-client';
import { startRedisCluster } from '../support/redis-cluster';
import type { TestServer } from '../support/servers';
import { waypost } from './waypost';

const url = 'https://example.com/';
const env = { WAYPOST_BASE_URL: 'http://go.example', WAYPOST_OUTBOUND_ALLOW: '127.0.0.1/32' };
/** Tables that a backup leaves out on purpose, or that a running installation changes by itself. */
const notCompared = ['migrations', 'migrations_lock', 'sessions', 'visitor_salts', 'verifications', 'click_days'];

let source: Installation;
let target: Installation;
let site: Awaited<ReturnType<typeof startSite>>;
let file: string;
let stored: Record<string, string[]>;
let reader: string;
/** Empty unless the tests run on a cluster, which then replaces the embedded Redis. */
const clusters = new Map<Installation, TestServer>();

const redisOf = (installation: Installation) => ({ REDIS_URL: clusters.get(installation)?.url ?? '' });
const on = (installation: Installation, ...args: string[]) =>
  waypost(args, { WAYPOST_DATA_DIR: installation.dataFolder, ...redisOf(installation) });

async function query(installation: Installation, text: string): Promise<any[]> {
  const client = new pg.Client(installation.read('postgres-url'));
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

/** Lists the tables from the catalogue, so that one that the backup overlooks is noticed. */
async function contents(installation: Installation): Promise<Record<string, string[]>> {
  const tables = await query(
    installation,
    `select relname from pg_class where relnamespace = 'public'::regnamespace and relkind in ('r', 'p') and not relispartition`,
  );
  const names = tables.map((table): string => table.relname).filter((name) => !notCompared.includes(name));
  const selects = names.map((name) => `array(select t::text from ${name} t order by 1) as ${name}`);
  return (await query(installation, `select ${selects.join()}`))[0];
}

/** A copy of the backup with other lines, and a checksum that fits them. */
function altered(change: (text: string) => string): Buffer {
  const body = change(
    gunzipSync(readFileSync(file))
      .toString()
      .replace(/\{"kind":"end".*\n$/, ''),
  );
  const sha256 = createHash('sha256').update(body).digest('hex');
  return gzipSync(`${body}${JSON.stringify({ kind: 'end', sha256 })}\n`);
}

beforeAll(async () => {
  site = await startSite('127.0.0.1');
  [source, target] = [await Installation.withDatabase(), await Installation.withDatabase()];
  if (process.env.WAYPOST_TEST_REDIS) for (const one of [source, target]) clusters.set(one, await startRedisCluster());
  await Promise.all([source, target].map((one) => one.launch({ ...env, ...redisOf(one) }).ready()));
  file = join(source.scratch, 'waypost.backup');

  const { client } = source;
  const hook = await client.expect(201, 'POST', '/v1/webhooks', {
    url: site.serve('/hook', status(204)),
    events: ['LinkCreated'],
  });
  reader = (await client.expect(201, 'POST', '/v1/api-keys', { name: 'reader', role: 'viewer' })).secret;
  await client.link({ key: 'plain', url, notes: `tab\t, line\n\\., back\\slash, ${'🦊'.repeat(9000)}` });
  await client.link({ key: 'locked', url, password: 'open sesame' });
  const once = await client.link({ key: 'once', url, maxClicks: 1 });
  // The link is used up, but the statistics do not show it, as happens when its click is dropped.
  const cluster = clusters.get(source);
  const redis = cluster ? inspectRedis(cluster) : new Redis(source.read('redis-url'));
  await new ClickQuota(redis).spend(once.id, 1).finally(() => redis.disconnect());
  await eventually(async () => {
    expect(await client.get(`/v1/webhooks/${hook.id}/deliveries?state=delivered`)).toHaveProperty('items.length', 3);
    expect(
      await query(source, 'select from checkpoints where position < (select position from event_counter)'),
    ).toEqual([]);
  });
  await times(5, () => client.visit('/plain'));

  expect(await on(source, 'backup', file)).toMatchObject({ code: 0, stderr: '' });
  stored = await contents(source);
});

afterAll(async () => {
  site.stop();
  await Promise.all([source.remove(), target.remove()]);
  await Promise.all([...clusters.values()].map((cluster) => cluster.stop()));
});

it('writes a private file without the admin key or the salts, and replaces none unasked', async () => {
  expect(statSync(file).mode & 0o777).toBe(0o600);
  const text = gunzipSync(readFileSync(file)).toString();
  const [{ salt }] = await query(source, 'select salt from visitor_salts');
  for (const secret of [source.client.target.key, salt, 'open sesame']) expect(text).not.toContain(secret);
  expect(await on(source, 'backup', file)).toMatchObject({ code: 1, stderr: expect.stringContaining('--force') });
  expect(readdirSync(source.scratch).sort()).toEqual(['data', 'waypost.backup']);
});

it.each<[string, () => Buffer, RegExp]>([
  ['is cut short', () => readFileSync(file).subarray(0, -40), /damaged/],
  ['has a newer schema', () => altered((text) => text.replace('],"events"', ',"999-next"],"events"')), /newer Waypost/],
  ['has newer events', () => altered((text) => text.replace(/"LinkCreated":\d+/, '"LinkCreated":99')), /newer Waypost/],
  ['fails halfway', () => altered((text) => text.replace('"search",', '"sought",')), /"sought"/],
])('refuses a backup that %s, and changes nothing', async (_name, bytes, cause) => {
  const [bad, before] = [join(target.scratch, 'bad.backup'), await contents(target)];
  writeFileSync(bad, bytes());
  expect(await on(target, 'restore', bad)).toMatchObject({ code: 1, stderr: expect.stringMatching(cause) });
  expect(await contents(target)).toEqual(before);
});

it('restores into an empty installation that runs, which then answers as the first did', async () => {
  const { client } = target;
  expect((await client.visit('/plain')).status).toBe(404);
  expect(await on(target, 'restore', file)).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Restored \d+ events/),
  });
  const tallies = { misses: [], added_tallies: [] }; // of the visit above
  expect({ ...(await contents(target)), ...tallies }).toEqual(stored);
  expect(stored.clicks).toHaveLength(5);
  expect(await client.as(reader).get('/v1/links')).toEqual(await source.client.get('/v1/links'));

  await client.expectVisit('/plain', 302, url);
  expect((await client.visit('/once')).status).toBe(410);
  const form = { 'content-type': 'application/x-www-form-urlencoded' };
  expect((await client.visit('/locked', form, 'POST', 'password=open+sesame')).status).toBe(303);
  await client.link({ key: 'later', url });
  await eventually(async () => {
    expect((await client.get('/v1/stats')).clicks).toBe(7);
    expect(
      site
        .seen('/hook')
        .map(({ body }) => JSON.parse(body).data.key)
        .sort(),
    ).toEqual(['later', 'locked', 'once', 'plain']);
  });
  await expect(query(target, 'delete from events')).rejects.toThrow('append-only');
});

it('refuses an installation that is not empty', async () => {
  expect(await on(target, 'restore', file)).toMatchObject({ code: 1, stderr: expect.stringContaining('not empty') });
  await target.client.expectVisit('/later', 302);
});

it("carries any migration's tables and sequences, and leaves others' tables alone", async () => {
  const scripts = {
    log: 'create table events (position int, type text, schema_version int);\ncreate table event_counter (position int)',
    notes: 'create table notes (id int generated always as identity, twice int generated always as (id * 2) stored)',
  };
  const open = async (name: string) => {
    await query(source, `create database ${name}`);
    const client = await connect(source.read('postgres-url').replace(/postgres$/, name));
    await client.query(`${scripts.log}; ${scripts.notes}; create table theirs as select '${name}' as owner;
      create table migrations as select unnest(array['log', 'notes']) as name`);
    return client;
  };
  const [from, to] = [await open('one'), await open('two')];
  try {
    await from.query('insert into notes default values');
    const { header, tables } = await beginSnapshot(from, scripts);
    const loader = await TableLoader.begin(
      to,
      { ...scripts, later: 'insert into notes default values' },
      header.migrations,
    );
    for (const table of tables) {
      for await (const entry of dumpTable(from, table)) {
        if (entry.kind === 'table') await loader.beginTable(entry);
        if (entry.kind === 'rows') await loader.addRows(entry.text);
      }
    }
    await loader.migrate();
    await loader.commit();
    expect((await to.query('select * from notes, theirs order by id')).rows).toEqual([
      { id: 1, twice: 2, owner: 'two' },
      { id: 2, twice: 4, owner: 'two' },
    ]);
  } finally {
    await Promise.all([from.end(), to.end()]);
  }
});

it('tells the admin key to whoever can read the data folder', async () => {
  expect((await on(source, 'admin-key')).stdout).toBe(`${source.client.target.key}\n`);
});

it.each([
  ['backup', 'There is no folder'],
  ['restore', 'There is no file'],
])('%s names a path that is mistyped', async (command, cause) => {
  const folder = join(source.scratch, 'nowhere');
  const outcome = await on(source, command, join(folder, 'waypost.gz'));
  expect(outcome).toMatchObject({ code: 1, stderr: expect.stringContaining(`${cause} ${folder}`) });
});

it('makes no installation just to back it up', async () => {
  const folder = join(source.scratch, 'mistyped');
  const outcome = await waypost(['backup', join(source.scratch, 'none')], { WAYPOST_DATA_DIR: folder });
  expect(outcome).toMatchObject({ code: 78, stderr: expect.stringContaining('There is no database') });
  expect(existsSync(folder)).toBe(false);
});

it.each(['format', 'postgres/PG_VERSION'])('will not start on a data folder with a newer %s', async (name) => {
  const folder = join(target.scratch, name.replace('/', '-'));
  mkdirSync(join(folder, 'postgres'), { recursive: true });
  writeFileSync(join(folder, name), '99\n');
  const launch = target.launch({ WAYPOST_DATA_DIR: folder });
  expect(await launch.ended).toBe(78);
  expect(launch.stderr).toContain('written by a newer Waypost');
  expect(existsSync(join(folder, 'run'))).toBe(false);
});
