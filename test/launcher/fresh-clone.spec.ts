import { execFileSync } from 'node:child_process';
import { appendFileSync, chmodSync, cpSync, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../support/scratch';
import { Installation } from './launch';
import { isRunning } from './processes';

const installMs = 400_000;
const nobody = 65_534;
const sources = ['apps', 'libs', 'package.json', 'package-lock.json', 'nest-cli.json', 'tsconfig.json', '.npmrc'];

// One story, because an install is slow: each test starts from what the one before it left.
describe('npm start in a fresh clone under a home that only its owner can enter', () => {
  let site: Installation;
  let home: string;
  let clone: string;
  beforeAll(async () => {
    site = await Installation.create();
    home = join(site.scratch, 'home');
    clone = join(home, 'my waypost');
    mkdirSync(home, { mode: 0o700 });
    for (const name of sources) cpSync(join(projectRoot, name), join(clone, name), { recursive: true });
    site.dataFolder = join(home, 'data');
  });
  afterAll(() => site.remove());

  const npmStart = () => site.launch({ NODE_ENV: 'production' }, ['npm', 'start'], { cwd: clone });

  it('stops when told to during the install', async () => {
    const launch = await npmStart().prints('Installing packages');
    await launch.stop('SIGTERM');
    expect(launch.stderr).not.toContain('Building');
    expect(existsSync(site.dataFolder)).toBe(false);
  });

  it(
    'installs, builds, prints a curl command that works, and stops on a signal to npm alone',
    async () => {
      const launch = await npmStart().ready(installMs);
      expect(launch.stderr).toMatch(/Installing packages[^]*Building/);
      const [, url, header, body] = /curl (\S+) -H "(.+?)" .* -d '(.+)'/.exec(launch.stdout)!;
      expect(header).toBe('Authorization: Bearer $WAYPOST_ADMIN_KEY');
      const { key } = await site.client.expect(201, 'POST', new URL(url!).pathname, JSON.parse(body!));
      await site.client.expectVisit(`/${key}`, 302, 'https://example.com/');

      const pids = site.pids();
      expect(await launch.stop('SIGTERM')).toBe(0);
      expect(pids.filter(isRunning)).toEqual([]);
    },
    installMs,
  );

  it("neither installs nor builds again, and stops on a signal to npm's whole group", async () => {
    const launch = await npmStart().ready();
    expect(launch.stderr).not.toMatch(/Installing|Building/);
    const pids = site.pids();
    await launch.stop('SIGINT', 'group');
    expect(launch.stdout).toMatch(/Stopped\n$/);
    expect(pids.filter(isRunning)).toEqual([]);
    expect(readdirSync(join(site.dataFolder, 'run'))).toEqual([]);
  });

  it('builds again after a source has changed', async () => {
    appendFileSync(join(clone, 'apps/cli/src/main.ts'), "console.log('changed source');\n");
    const launch = await npmStart().ready();
    await launch.stop();
    expect(launch.stderr).not.toContain('Installing');
    expect(launch.stdout).toContain('changed source');
  });

  it('runs as an ordinary user, in the usual data folder and with an empty cache', async () => {
    const isRoot = process.getuid?.() === 0;
    // Root's own Node may lie in root's home.
    const node = join(home, 'node');
    cpSync(process.execPath, node);
    if (isRoot) {
      chmodSync(site.scratch, 0o755);
      execFileSync('chown', ['-R', `${nobody}:${nobody}`, home]);
    }
    const usual = process.platform === 'darwin' ? 'Library/Application Support' : '.local/share';
    site.dataFolder = join(home, usual, 'waypost');
    const env = { HOME: home, WAYPOST_DATA_DIR: undefined, XDG_DATA_HOME: undefined, XDG_CACHE_HOME: undefined };
    const user = isRoot ? { uid: nobody, gid: nobody } : {};

    await site.launch(env, [node, 'apps/cli/bin/waypost.js', 'start'], { cwd: clone, ...user }).ready();
    await site.client.link({ key: 'mine', url: 'https://example.com/mine' });
    await site.client.expectVisit('/mine', 302, 'https://example.com/mine');
    expect(site.pids().filter(isRunning)).toHaveLength(5);
  });
});
