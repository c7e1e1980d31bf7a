import pg from 'pg';
import { shardKey, shardOf } from '../../libs/route-store/src/layout';
import { startSite, status, titled } from '../jobs/site';
import type { Client } from '../support/client';
import { eventually, times } from '../support/eventually';
import { importFile } from '../support/imports';
import { outcomeOf } from '../support/outcomes';
import type { Platform } from '../support/platform';
import { sharePlatform } from '../support/shared-platform';
import { newSite } from '../support/sites';
import { apiOf, waypost } from './waypost';

const url = 'https://example.com/';
let platform: Platform;
let client: Client;
sharePlatform((started) => ({ client } = platform = started), { WAYPOST_OUTBOUND_ALLOW: '127.0.0.1/32' });

const run = (...args: string[]) => waypost(args, apiOf(client));
const routeAt = (key: string) => [shardKey(shardOf(`default/${key}`), 'live'), `default/${key}`] as const;
const listed = async (q: string) => (await client.get(`/v1/links?q=${q}`)).items;

describe('verify', () => {
  it('names what is missing, wrong and stray, and repairs it unless it is a dry run', async () => {
    const [lost, wrong, bare] = await times(3, (n) => client.link({ key: `faulty${n}`, url, title: 'Right' }));
    await platform.redis.hdel(...routeAt(lost.key));
    await platform.redis.hset(...routeAt(wrong.key), JSON.stringify({ id: wrong.id, url: 'https://wrong.example/' }));
    await platform.redis.hset(...routeAt('ghost\0'), '{}');
    await platform.sql(`
      update link_list set id = 'ghost' where id = '${lost.id}';
      update link_list set link = jsonb_set(link, '{settings,title}', '"Wrong"') where id = '${wrong.id}';
      delete from link_clicks where link_id = '${bare.id}'`);

    const dryRun = await run('verify', '--dry-run', '--json');
    expect(dryRun).toMatchObject({ code: 1, stderr: expect.stringContaining('7 entries are amiss') });
    const findings = JSON.parse(dryRun.stdout).findings.map(({ model, kind, name }: any) => `${model} ${kind} ${name}`);
    expect(findings.sort()).toEqual([
      `linkList missing ${[lost.id, bare.id].sort()[0]}`,
      `linkList missing ${[lost.id, bare.id].sort()[1]}`,
      'linkList stray ghost',
      `linkList wrong ${wrong.id}`,
      'routes missing default/faulty0',
      'routes stray default/ghost\uFFFD',
      'routes wrong default/faulty1',
    ]);

    // Finding them all again shows that the dry run changed nothing.
    const repair = await run('verify');
    expect(repair.code).toBe(0);
    expect(repair.stdout).toMatch(/^routes +\d+ +1 +1 +1 +3\nlink list +4 +2 +1 +1 +4$/m);
    for (const { key } of [lost, wrong]) await client.expectVisit(`/${key}`, 302, url);
    expect(await platform.redis.hexists(...routeAt('ghost\0'))).toBe(0);
    expect((await listed('faulty')).map((link: any) => link.title)).toEqual(['Right', 'Right', 'Right']);
  });

  it('writes no carried clicks in a dry run', async () => {
    await importFile(client, `key,url,clicks,maxClicks\ncarried,${url},7,10\n`);
    const [{ id, clicks, maxClicks }] = await listed('carried');
    expect([clicks, maxClicks]).toEqual([7, 10]);
    await platform.sql('delete from link_clicks where link_id = $1', [id]);
    const dryRun = await run('verify', '--dry-run', '--json');
    expect(JSON.parse(dryRun.stdout).findings).toEqual([{ model: 'linkList', kind: 'missing', name: id }]);
    expect(await platform.sql('select from link_clicks where link_id = $1', [id])).toEqual([]);
    await platform.sql('insert into link_clicks (link_id, clicks, carried) values ($1, 7, 7)', [id]);
  });

  it('raises no false alarm while commands run, and looks at every link', async () => {
    const links = Array.from({ length: 300 }, (_, n) => ({ key: `many${n}`, url }));
    const { results: made } = await client.expect(200, 'POST', '/v1/links/bulk', { links });
    expect(made.filter((result: any) => result.problem)).toEqual([]);
    await (await newSite(client, { layout: { header: '<p>Top</p>' } })).rule('/old/*', '/new/:splat');
    let running = true;
    const writers = times(2, async (writer) => {
      for (let round = 0; running && round < 5000; round++) {
        const { id } = await client.link({ key: `busy${writer}`, url });
        await client.expect(200, 'PATCH', `/v1/links/${id}`, { key: `busy${writer}-${round}`, url: `${url}${round}` });
        await client.expect(204, 'DELETE', `/v1/links/${id}`);
        await client.expect(200, 'POST', `/v1/links/${id}/purge`);
      }
    });
    const { code, stdout } = await run('verify', '--dry-run', '--json').finally(() => (running = false));
    await writers;
    const { findings, results } = JSON.parse(stdout);
    expect({ code, findings }).toEqual({ code: 0, findings: [] });
    expect(Math.min(results[0].checked, results[1].checked)).toBeGreaterThanOrEqual(links.length);
  });

  it('waits while another projector holds the lock', async () => {
    const other = new pg.Client(platform.databaseUrl);
    await other.connect();
    await other.query(`select pg_advisory_lock(hashtext('waypost verification'))`);
    const { id } = await client.expect(202, 'POST', '/v1/system/verifications', { models: ['linkList'] });
    const stateOf = async () => (await client.get(`/v1/system/verifications/${id}`)).state;
    // Each try is made over a new connection.
    const sessions = async () => Number((await other.query('select sum(sessions) from pg_stat_database')).rows[0].sum);
    const before = await sessions();
    await eventually(async () => expect(await sessions()).toBeGreaterThan(before + 2), 60_000);
    expect(await stateOf().finally(() => other.end())).toBe('waiting');
    await eventually(async () => expect(await stateOf()).toBe('done'), 60_000);
  });

  it('gives up when no projector runs, and leaves one request for the next', async () => {
    await platform.kill('projector', 'SIGSTOP');
    const outcome = await run('verify', '--patience', '1');
    const { id } = await client.expect(202, 'POST', '/v1/system/verifications', { repair: true });
    const waiting = await platform.sql("select id from verifications where state = 'waiting'");
    await platform.kill('projector', 'SIGCONT');
    expect(outcome).toMatchObject({ code: 69, stderr: expect.stringContaining('Is a projector running?') });
    expect(waiting).toEqual([{ id }]);
    const state = async () => (await client.get(`/v1/system/verifications/${id}`)).state;
    await eventually(async () => expect(await state()).toBe('done'), 90_000);
  });
});

it('rebuilds routes, link list and statistics before it returns, and sends nothing again', async () => {
  const site = await startSite('127.0.0.1');
  try {
    const hook = { url: site.serve('/hook', status(204)), events: ['LinkCreated'] };
    const { id: hookId } = await client.expect(201, 'POST', '/v1/webhooks', hook);
    const link = await client.link({ key: 'rebuilt', url: site.serve('/page', titled('Page')), fetchTitle: true });
    await client.visit('/rebuilt');
    await eventually(async () => {
      expect(await listed('rebuilt')).toMatchObject([{ clicks: 1, title: 'Page' }]);
      expect((await client.get(`/v1/webhooks/${hookId}/deliveries`)).items).toMatchObject([{ state: 'delivered' }]);
      expect(await platform.sql('select from title_requests where due_at is not null')).toEqual([]);
    });
    const work = () => Promise.all(['title_requests', 'webhook_deliveries'].map((t) => platform.sql(`table ${t}`)));
    const before = await work();
    await platform.redis.hdel(...routeAt('rebuilt'));
    await platform.sql(`delete from link_list where id = '${link.id}'; delete from click_rollups`);

    expect(await run('rebuild')).toMatchObject({ code: 0, stdout: expect.stringContaining('changed 1 of its rows') });
    expect(await platform.redis.hexists(...routeAt('rebuilt'))).toBe(1);
    expect(await listed('rebuilt')).toMatchObject([{ clicks: 1, title: 'Page' }]);
    expect(await client.get(`/v1/links/${link.id}/stats`)).toMatchObject({ clicks: 1 });
    expect(await work()).toEqual(before);
    expect(site.requests.map((request) => request.path).sort()).toEqual(['/hook', '/page']);
    await client.expect(204, 'DELETE', `/v1/webhooks/${hookId}`);
  } finally {
    site.stop();
  }
});

it('lets a person who lost the password back in', async () => {
  const signIn = async (password: string) =>
    (await client.api('POST', '/v1/session', { name: 'Ada', password }, { 'x-requested-with': 'test' })).status;
  await client.expect(201, 'POST', '/v1/people', { name: 'Ada', password: 'the lost password', role: 'admin' });
  expect(await run('reset-password', 'Eve')).toMatchObject({ code: 1, stderr: expect.stringMatching(/Admins: Ada/) });

  const made = (await run('reset-password', 'ADA')).stdout.trim();
  expect([await signIn('the lost password'), await signIn(made)]).toEqual([401, 201]);
  await waypost(['reset-password', 'Ada', '--stdin'], apiOf(client), 'one of her own choice\n');
  expect([await signIn(made), await signIn('one of her own choice')]).toEqual([401, 201]);
});

it('refills Redis when the log was rolled back and has since grown past it with other events', async () => {
  const [{ position }] = await platform.sql('select position::integer from event_counter');
  await client.link({ key: 'forgotten', url });
  await eventually(async () => expect(await platform.redis.get('waypost:{log-mark}')).toMatch(`${position + 1} `));
  await platform.kill('projector');
  // This is the state after a restore of PostgreSQL alone.
  await platform.sql(`
    set session_replication_role = replica;
    delete from link_list where 'link-' || id in (select stream from events where position > ${position});
    delete from events where position > ${position};
    update event_counter set position = ${position};
    update checkpoints set position = least(position, ${position})`);
  const answers = await times(2, (n) => client.api('POST', '/v1/links', { key: `instead${n}`, url }));
  expect(answers.map(outcomeOf)).toEqual(['stored', 'stored']);
  await platform.start('projector');

  for (const key of ['instead0', 'instead1']) await client.expectVisit(`/${key}`, 302, url);
  await client.expectVisit('/forgotten', 404);
});

it("will not start on a log with a newer release's events", async () => {
  const append = (type: string, version: number) =>
    platform.sql(`
      with counter as (update event_counter set position = position + 1 returning position)
      insert into events select position, 'next-${version}', 1, '${type}', ${version}, '', '', now(), '{}' from counter`);
  await append('LinkCreated', 99);
  await expect(platform.addCommand()).rejects.toThrow(/78[^]*newer Waypost knows: LinkCreated, schema version 99/);
  await append('LinkTeleported', 1);
  await expect(platform.addProjector()).rejects.toThrow(/78[^]*newer Waypost knows: LinkTeleported/);
});
