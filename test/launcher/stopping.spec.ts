import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { addPerson } from '../access/callers';
import { eventually } from '../support/eventually';
import { removeFolder } from '../support/scratch';
import { Installation, waypostStart } from './launch';
import { isRunning } from './processes';

let site: Installation;
beforeEach(async () => (site = await Installation.withDatabase()));
afterEach(() => site.remove());

it('keeps links, clicks and the generated admin key from one start to the next', async () => {
  const first = await site.launch({ WAYPOST_ADMIN_KEY: undefined }).ready();
  const key = site.read('admin-key');
  expect(first.stdout).toContain(`Bearer ${key}`);
  expect(statSync(join(site.dataFolder, 'admin-key')).mode & 0o777).toBe(0o600);
  const admin = site.client.as(key);
  const link = await admin.link({ key: 'kept', url: 'https://example.com/kept' });
  expect((await admin.visit('/kept')).status).toBe(302);
  await addPerson(admin, 'admin');
  expect(await first.stop()).toBe(0);

  const second = await site.launch({ WAYPOST_ADMIN_KEY: undefined }).ready();
  expect(second.stdout).not.toContain(key);
  expect([first, second].map(({ stdout }) => stdout.includes('/setup#'))).toEqual([true, false]);
  await eventually(async () => expect((await admin.get(`/v1/links/${link.id}`)).clicks).toBe(1));
  await admin.expectVisit('/kept', 302, 'https://example.com/kept');
});

it('stops the projector only after the other apps, and the servers last, whatever signal its group gets', async () => {
  const launch = await site.launch().ready();
  const [redirect, command, projector, redis, postgres] = site.pids() as [number, number, number, number, number];
  const servers = [redis, postgres];
  const all = [redirect, command, projector, ...servers];
  const moments: number[][] = [];
  // Sampled in reverse stop order, so that an exit in the middle of a sample cannot seem out of order.
  const sample = () => moments.push(all.toReversed().filter(isRunning));
  sample();
  const sampler = setInterval(sample, 5);

  const ended = launch.stop('SIGINT', 'group').finally(() => clearInterval(sampler));
  await launch.prints('Stopping');
  void launch.stop('SIGINT', 'group');

  expect(await ended).toBe(0);
  sample();
  expect([moments[0]!.length, moments.at(-1)!.length]).toEqual([5, 0]);
  for (const running of moments) {
    const anyOf = (...pids: number[]) => pids.some((pid) => running.includes(pid));
    if (anyOf(redirect, command)) expect(running).toContain(projector);
    if (anyOf(projector)) expect(running).toEqual(expect.arrayContaining(servers));
  }
  expect(launch.stderr).toBe('');
  expect(readdirSync(join(site.dataFolder, 'run'))).toEqual([]);
});

it('can be stopped at every step of a first start, and starts well afterwards', async () => {
  site.dataFolder = join(site.scratch, 'new');
  for (const step of ['Starting Redis', 'Creating the database', 'Starting PostgreSQL', 'Starting the apps']) {
    // On a busy machine, the previous launch may have got this far before the signal reached it.
    if (step === 'Creating the database') removeFolder(join(site.dataFolder, 'postgres'));
    const launch = await site.launch().prints(step);
    expect(await launch.stop('SIGINT', 'group')).toBe(0);
    expect(launch.stderr).toBe('');
    expect(readdirSync(join(site.dataFolder, 'run'))).toEqual([]);
  }
  await site.launch().ready();
  await site.client.link({ url: 'https://example.com/' });
});

it('writes log lines as JSON to a pipe, and as readable text to a terminal', async () => {
  const piped = await site.launch({ WAYPOST_LOG_LEVEL: 'debug' }).ready();
  expect(piped.stdout).toMatch(/^\{"level":"debug".*"app":"command"/m);
  await piped.stop();

  const asTerminal = ['--import', 'data:text/javascript,process.stdout.isTTY=true'];
  const command = [waypostStart[0]!, ...asTerminal, ...waypostStart.slice(1)];
  const shown = await site.launch({ WAYPOST_LOG_LEVEL: 'debug' }, command).ready();
  expect(shown.stdout).toMatch(/^\d\d:\d\d:\d\d command +debug \w+/m);
  expect(shown.stdout).not.toContain('{"level"');
});
