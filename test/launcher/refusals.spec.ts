import { once } from 'node:events';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { freePort } from '../support/ports';
import { Installation, type Launch, waypostStart } from './launch';

let site: Installation;
beforeEach(async () => (site = await Installation.create()));
afterEach(() => site.remove());

async function expectRefusal(launch: Launch, cause: string) {
  expect(await launch.ended).toBe(78);
  expect(launch.stderr.split('\n')).toEqual([expect.stringContaining(cause), '']);
}

it.each([
  ['WAYPOST_PORT', 'visitorPort'],
  ['WAYPOST_API_PORT', 'apiPort'],
] as const)('names a taken %s', async (setting, which) => {
  const port = site.client.target[which];
  const other = createServer().listen(port, '127.0.0.1');
  await once(other, 'listening');
  try {
    await expectRefusal(site.launch(), `Port ${port} is taken by another program: stop that, or set ${setting}`);
  } finally {
    other.close();
  }
});

it.each([
  ['WAYPOST_PORT', 'eighty'],
  ['WAYPOST_ADMIN_KEY', 'short'],
  ['DATABASE_URL', 'mysql://127.0.0.1/waypost'],
])('names a bad %s', async (setting, value) => {
  await expectRefusal(site.launch({ [setting]: value }), `${setting} must`);
});

it.each([
  ['DATABASE_URL', 'postgres'],
  ['REDIS_URL', 'redis'],
])('names an unreachable %s, but not its password', async (setting, scheme) => {
  const address = `127.0.0.1:${await freePort()}`;
  const launch = site.launch({ [setting]: `${scheme}://user:hunter2@${address}` });
  await expectRefusal(launch, `Cannot reach the server of ${setting} at ${address}`);
  expect(launch.stdout + launch.stderr).not.toContain('hunter2');
});

it('names a data folder that cannot be made', async () => {
  const file = join(site.scratch, 'file');
  writeFileSync(file, '');
  await expectRefusal(site.launch({ WAYPOST_DATA_DIR: file }), `Cannot write to the data folder ${file}`);
});

it("passes on PostgreSQL's reason not to start, and stops what it had started", async () => {
  mkdirSync(join(site.dataFolder, 'postgres'), { recursive: true, mode: 0o700 });
  writeFileSync(join(site.dataFolder, 'postgres-url'), 'postgres://waypost@127.0.0.1/postgres');
  writeFileSync(join(site.dataFolder, 'postgres', 'postgresql.conf'), '');
  writeFileSync(join(site.dataFolder, 'postgres', 'PG_VERSION'), '9.6\n');
  await expectRefusal(site.launch(), 'database files are incompatible');
  expect(readdirSync(join(site.dataFolder, 'run'))).toEqual([]);
});

it('says how to get Redis where it can neither find nor fetch it', async () => {
  writeFileSync(join(site.scratch, 'brew'), '');
  await expectRefusal(site.launch({ PATH: site.scratch }), 'install it with `brew install redis`, or set REDIS_URL');
});

it('names the server that one app alone needs', async () => {
  await expectRefusal(site.launch({}, [...waypostStart, 'redirect']), 'REDIS_URL must be set');
});
