import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { renameSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { eventually } from '../support/eventually';
import { trackProcess } from '../support/run-folder';
import { Installation, processNames } from './launch';
import { isRunning } from './processes';

let site: Installation;
beforeEach(async () => (site = await Installation.withDatabase()));
afterEach(() => site.remove());

it('replaces what a killed launcher left running, and loses nothing', async () => {
  const first = await site.launch().ready();
  await site.client.link({ key: 'kept', url: 'https://example.com/kept' });
  const orphans = site.pids();
  // Paused, this one cannot notice that the launcher is gone, and holds on to its port.
  process.kill(site.pid('command'), 'SIGSTOP');
  await first.stop('SIGKILL');

  await site.launch().ready();
  expect(orphans.filter(isRunning)).toEqual([]);
  await site.client.expectVisit('/kept', 302, 'https://example.com/kept');
});

it('starts after kill -9 of everything, and spares a process that has since been given one of the pids', async () => {
  const first = await site.launch().ready();
  await site.client.link({ key: 'kept', url: 'https://example.com/kept' });
  const pids = site.pids();
  process.kill(first.pid, 'SIGSTOP'); // or it would restart them
  for (const pid of pids) process.kill(-pid, 'SIGKILL');
  await first.stop('SIGKILL');
  await eventually(() => expect(pids.filter(isRunning)).toEqual([]));

  // As the user that PostgreSQL runs as, or PostgreSQL would see at once that the pid is not its own.
  const { uid, gid } = statSync(join(site.dataFolder, 'postgres'));
  const bystander = spawn('sleep', ['300'], { cwd: '/', uid, gid });
  trackProcess(bystander.pid);
  try {
    const pid = String(bystander.pid);
    const rewrite = (file: string) =>
      writeFileSync(
        join(site.dataFolder, file),
        site.read(file).replace(/^\d+/, pid) + (file.endsWith('.pid') ? '\n' : ''),
      );
    for (const name of processNames) for (const file of [`${name}.pid`, `${name}.started`]) rewrite(`run/${file}`);
    rewrite('postgres/postmaster.pid');
    renameSync(
      join(site.dataFolder, `run/launcher-${first.pid}.lock`),
      join(site.dataFolder, `run/launcher-${pid}.lock`),
    );

    await site.launch().ready();
    expect(isRunning(bystander.pid!)).toBe(true);
    await site.client.expectVisit('/kept', 302, 'https://example.com/kept');
  } finally {
    bystander.kill();
  }
});

it('lets exactly one of several launchers that start at once have the data folder', async () => {
  site.dataFolder = join(site.scratch, 'new');
  const launches = [site.launch(), site.launch(), site.launch()];
  const outcomes = await Promise.allSettled(launches.map((launch) => launch.ready()));
  expect(outcomes.filter(({ status }) => status === 'fulfilled')).toHaveLength(1);
  expect(launches.filter(({ stderr }) => stderr.includes('already running'))).toHaveLength(2);
});

it('moves a server whose port another program took between two runs', async () => {
  await (await site.launch().ready()).stop();
  const { port } = new URL(site.read('postgres-url'));
  const other = createServer().listen(Number(port), '127.0.0.1');
  await once(other, 'listening');
  try {
    await site.launch().ready();
    expect(new URL(site.read('postgres-url')).port).not.toBe(port);
  } finally {
    other.close();
  }
});
