import { statSync } from 'node:fs';
import { join } from 'node:path';
import { fromPage, password } from '../access/callers';
import { eventually } from '../support/eventually';
import { Installation, type Launch, processNames } from './launch';
import { argumentsOf, isRunning } from './processes';

describe('a running launcher', () => {
  let site: Installation;
  let launch: Launch;
  beforeAll(async () => {
    site = await Installation.create();
    site.dataFolder = join(site.scratch, "a user's földer", 'long'.repeat(40));
    launch = await site.launch().ready();
    await site.client.link({ key: 'first', url: 'https://example.com/first' });
  });
  afterAll(() => site.remove());

  it('runs five processes, on a data folder whose path is too long for a socket', async () => {
    expect(new Set(site.pids().filter(isRunning)).size).toBe(5);
    await site.client.expectVisit('/first', 302, 'https://example.com/first');
  });

  it('prints the addresses', () => {
    expect(launch.stdout).toContain(`http://localhost:${site.client.target.visitorPort}`);
    expect(launch.stdout).toContain(`http://127.0.0.1:${site.client.target.apiPort}/docs`);
  });

  it('prints an address that creates the first admin, and keeps its token out of the JSON logs', async () => {
    const [, token] = new RegExp(`http://127.0.0.1:${site.client.target.apiPort}/setup#(\\w+)`).exec(launch.stdout)!;
    await site.client.expect(201, 'POST', '/v1/setup', { token, name: 'Ada', password }, fromPage);
    expect((launch.stdout + launch.stderr).split(token!)).toHaveLength(2);
  });

  it('keeps secrets out of its output and of every command line', () => {
    const passwords = ['postgres-url', 'redis-url'].map((file) => new URL(site.read(file)).password);
    const visible = [launch.stdout, launch.stderr, ...site.pids().map(argumentsOf)].join('\n');
    for (const secret of [...passwords, site.client.target.key]) expect(visible).not.toContain(secret);
  });

  it.each(['.', 'postgres', 'postgres-url', 'redis', 'redis/redis.conf', 'redis-url'])(
    'closes %s to other users',
    (name) => {
      expect(statSync(join(site.dataFolder, name)).mode & 0o077).toBe(0);
    },
  );

  it('refuses a second start on its data folder, and is not disturbed by it', async () => {
    const pids = site.pids();
    const second = site.launch();
    expect(await second.ended).toBe(78);
    expect(second.stderr).toBe(`Waypost is already running on ${site.dataFolder} (pid ${launch.pid})\n`);
    expect(site.pids().filter(isRunning)).toEqual(pids);
  });

  it.each(processNames)('starts %s again after kill -9, at the same address', async (name) => {
    const before = site.pid(name);
    const others = site.pids().filter((pid) => pid !== before);
    process.kill(before, 'SIGKILL');
    await launch.prints(`${name} is running again`);

    expect(site.pid(name)).not.toBe(before);
    expect(others.filter(isRunning)).toEqual(others);
    const { key } = await eventually(() => site.client.link({ url: `https://example.com/${name}` }), 60_000);
    await site.client.expectVisit(`/${key}`, 302, `https://example.com/${name}`);
  });

  it('waits longer each time a process dies again soon', async () => {
    const pauses = () => [...launch.stderr.matchAll(/^redis ended .* in ([\d.]+) s$/gm)].map(([, s]) => Number(s));
    const earlier = pauses().length;
    for (const crashes of [1, 2, 3]) {
      process.kill(await eventually(() => site.pid('redis')), 'SIGKILL');
      await eventually(() => expect(pauses()).toHaveLength(earlier + crashes));
    }
    const [first, second, third] = pauses().slice(earlier);
    expect([second, third]).toEqual([first! * 2, first! * 4]);
  });
});
