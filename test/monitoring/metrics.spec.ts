import { readFileSync } from 'node:fs';
import { connect, type Socket } from 'node:net';
import { join } from 'node:path';
import { type AppName, metricsPortOf, readSettings } from '@waypost/settings';
import { parse } from 'yaml';
import { appNames } from '../../apps/cli/src/processes/app-program';
import { metricsLimits } from '../../libs/metrics/src/limits';
import type { Client } from '../support/client';
import { eventually, times } from '../support/eventually';
import { type Platform, startPlatform } from '../support/platform';
import { freePort } from '../support/ports';
import { projectRoot } from '../support/scratch';
import { askMetricsPort, scrape } from './scrape';

let platform: Platform;
let client: Client;
let port: number;
beforeAll(async () => {
  port = await freePort(appNames.length);
  const env = { WAYPOST_REDIRECT_WORKERS: '2', WAYPOST_CLICK_BACKLOG: '100', WAYPOST_DRAIN_SECONDS: '5' };
  ({ client } = platform = await startPlatform({ ...env, WAYPOST_METRICS_PORT: String(port) }));
});
afterAll(() => platform.stop());

const url = 'https://example.com/';
const visits = (outcome: string) => `waypost_visits_total{outcome="${outcome}"}`;
const doc = (name: string) => readFileSync(join(projectRoot, 'docs', name), 'utf8');
const expectSeries = (app: AppName, series: Record<string, unknown>) =>
  eventually(async () => expect(await scrape(port, app)).toMatchObject(series));
const expectProbe = (app: AppName, status: number, text: RegExp) =>
  eventually(async () =>
    expect(await askMetricsPort(port, app, '/readyz')).toMatchObject({ status, text: expect.stringMatching(text) }),
  );

it('serves the stated number of connections, and closes a further one', async () => {
  const sockets: Socket[] = [];
  const isServed = () =>
    new Promise<boolean>((resolve) => {
      const socket = connect(metricsPortOf('command', { WAYPOST_METRICS_PORT: port })!, '127.0.0.1');
      sockets.push(socket);
      socket
        .on('error', () => undefined)
        .on('close', () => resolve(false))
        .on('data', () => resolve(true));
      // The unfinished second request keeps the connection from being closed as idle.
      socket.write('GET /healthz HTTP/1.1\r\nHost: x\r\n\r\nGET /');
    });
  const served = await times(metricsLimits.connections + 1, isServed);
  for (const socket of sockets) socket.destroy();
  expect(served.filter((yes) => !yes)).toHaveLength(1);
  await expectProbe('command', 200, /ready/);
});

it('counts visits by outcome, over all workers', async () => {
  await client.link({ key: 'live', url });
  await client.link({ key: 'off', url, disabled: true });
  await client.link({ key: 'moved', url, disabled: true, fallbackUrl: url });
  await client.link({ key: 'locked', url, password: 'open sesame' });
  await client.expect(201, 'POST', '/v1/rules', {
    syntax: 'path',
    pattern: '/old',
    action: { type: 'redirect', to: url },
  });
  await client.expectVisit('/old', 301);
  const before = await scrape(port, 'redirect');
  for (let n = 0; n < 40; n++) await client.visit('/live');
  for (const path of ['/off', '/moved', '/locked', '/typed-by-a-visitor', '/robots.txt', '/-/healthz']) {
    await client.visit(path);
  }

  const after = await scrape(port, 'redirect');
  const grown = Object.keys(after).filter((name) => name.startsWith('waypost_visits') && after[name] !== before[name]);
  expect(before[visits('rule')]).toBe(1);
  expect(Object.fromEntries(grown.map((name) => [/"(.*)"/.exec(name)![1], after[name]! - before[name]!]))).toEqual({
    link: 40,
    gone: 1,
    fallback: 1,
    guard: 1,
    'not-found': 1,
    'built-in': 1,
  });
  expect(after['waypost_route_cache_lookups_total{result="hit"}']).toBeGreaterThan(30);
  expect(after['waypost_route_cache_lookups_total{result="miss"}']).toBeGreaterThan(4);
  for (let n = 0; n < 32; n++) await client.visit('/live');
  await expectSeries('redirect', { 'waypost_visit_duration_seconds_count{outcome="link"}': expect.any(Number) });
});

it('counts API requests by their declared route, and puts no text of a user into a label', async () => {
  await client.expect(404, 'GET', '/v1/links/typed-by-an-admin');
  await client.expect(404, 'POST', '/typed-by-an-admin');
  await expectSeries('command', { 'waypost_api_requests_total{method="GET",route="/v1/links/:id",status="404"}': 1 });
  for (const app of appNames) expect((await askMetricsPort(port, app, '/metrics')).text).not.toContain('typed-by');
});

it('serves metrics on no other port', async () => {
  expect([(await client.visit('/metrics')).status, (await client.api('GET', '/metrics')).status]).toEqual([404, 404]);
  expect(() => readSettings({ WAYPOST_METRICS_PORT: '8079' })).toThrow(/must not include WAYPOST_PORT/);
});

it('serves every metric and label value that the example alerts name, and documents all that it serves', async () => {
  const served = (await Promise.all(appNames.map((app) => scrape(port, app)))).flatMap(Object.keys);
  const rules: { expr: string }[] = parse(doc('alerts.yml')).groups[0].rules;
  const selectors = rules.flatMap(({ expr }) => [...expr.matchAll(/\b([a-z]+_\w+)(?![\w(])(?:\{(\w+="[^"]*"))?/g)]);
  expect(selectors.length).toBeGreaterThan(10);
  const isServed = ([, name, label = '']: string[]) =>
    served.some((series) => series.split('{')[0] === name && series.includes(label));
  expect(selectors.filter((selector) => !isServed(selector)).map(([text]) => text)).toEqual([]);

  const names = new Set(served.map((series) => series.replace(/(_bucket|_sum|_count)?(\{.*)?$/, '')));
  expect(names.size).toBeGreaterThan(10);
  expect([...names].filter((name) => !doc('monitoring.md').includes(`\`${name}\``))).toEqual([]);
});

it('keeps the counts of a worker that dies', async () => {
  const before = (await scrape(port, 'redirect'))[visits('link')];
  expect(before).toBeGreaterThan(0);
  const primary = platform.pid('redirect');
  const worker = readFileSync(`/proc/${primary}/task/${primary}/children`, 'utf8');
  process.kill(parseInt(worker), 'SIGKILL');
  await eventually(() => expect(platform.logs('redirect')).toContain('A worker ended'));
  for (let n = 0; n < 2; n++) expect((await scrape(port, 'redirect'))[visits('link')]).toBe(before);
  await expectProbe('redirect', 200, /ready/);
});

it('shows the lag, the backlog, queued work and dropped clicks while the projector stands still', async () => {
  const lag = 'waypost_projection_lag_events{projection="routes"}';
  await expectSeries('command', { [lag]: 0, waypost_click_backlog: 0 });
  await platform.kill('projector', 'SIGSTOP');
  await platform.sql(`insert into title_requests values ('no-such-link', 1, 0, now())`);
  await client.expect(202, 'POST', '/v1/links', { url });
  for (let n = 0; n < 103; n++) await client.visit('/live');
  await expectSeries('command', { [lag]: 1, waypost_click_backlog: 100, 'waypost_queue_depth{queue="titles"}': 1 });
  expect((await scrape(port, 'command'))['waypost_projection_lag_seconds{projection="routes"}']).toBeGreaterThan(1);
  await eventually(async () =>
    expect((await scrape(port, 'redirect'))['waypost_clicks_dropped_total{full="backlog"}']).toBeGreaterThanOrEqual(3),
  );
  await platform.kill('projector', 'SIGCONT');
  await expectSeries('command', { [lag]: 0, waypost_click_backlog: 0 });
});

it('is not ready without the servers that each app needs, and leaves out what it cannot know', async () => {
  for (const app of appNames) await expectProbe(app, 200, /ready/);
  await expectSeries('redirect', { waypost_clicks_buffered: 0 });
  await platform.kill('redis');
  await client.expectVisit('/live', 302);
  await expectSeries('redirect', { waypost_clicks_buffered: 1, waypost_ready: 0 });
  await expectProbe('projector', 503, /Redis/);
  await expectProbe('command', 200, /ready/);
  const { waypost_ready, waypost_click_backlog } = await scrape(port, 'command');
  expect([waypost_ready, waypost_click_backlog]).toEqual([1, undefined]);
  await platform.start('redis');
  await expectSeries('redirect', { waypost_clicks_buffered: 0, waypost_ready: 1 });

  await platform.kill('postgres', 'SIGTERM');
  for (const app of ['command', 'projector'] as const) await expectProbe(app, 503, /PostgreSQL/);
  await expectSeries('projector', { 'waypost_task_held_up{task="Routes"}': 1 });
  await expectProbe('redirect', 200, /ready/);
  await platform.start('postgres');
  for (const app of appNames) await expectProbe(app, 200, /ready/);
});

it('is not ready as a projector that has met an unknown event', async () => {
  await platform.sql(`
    with head as (update event_counter set position = position + 1 returning position)
    insert into events (position, stream, version, type, schema_version, actor_id, actor_name, at, data)
    select position, 'future-1', 1, 'FromTheFuture', 1, 'x', 'x', now(), '{}' from head`);
  await expectProbe('projector', 503, /held up/);
});

it('fails its probes after SIGTERM, while it still answers', async () => {
  const stopped = Promise.all([platform.kill('redirect', 'SIGTERM'), platform.kill('command', 'SIGTERM')]);
  await Promise.all([
    client.expectVisit('/-/readyz', 503).then(() => client.expectVisit('/live', 302)),
    eventually(() => client.expect(503, 'GET', '/readyz')).then(() => client.get('/healthz')),
    expectProbe('redirect', 503, /stopping/),
    expectProbe('command', 503, /stopping/),
  ]);
  expect((await stopped).map((exit) => exit?.code)).toEqual([0, 0]);
});
