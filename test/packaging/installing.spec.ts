import { execFileSync } from 'node:child_process';
import {
  appendFileSync,
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Installation, type Launch } from '../launcher/launch';
import { isRunning } from '../launcher/processes';
import { eventually } from '../support/eventually';
import { removeFolder } from '../support/scratch';
import { makeClone } from './repository';

const installMs = 800_000;
const nobody = 65_534;
const npmSettings = {
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  SCARF_ANALYTICS: 'false',
  // With these, npm spends less on collecting garbage and on waking threads.
  NODE_OPTIONS: '--max-semi-space-size=64',
  UV_THREADPOOL_SIZE: '1',
};

// An install is slow, so each test starts from what the one before it left.
let site: Installation;
let home: string;
let clone: string;
let project: string;
let gitInstall: Launch;

const npm = (cwd: string, ...args: string[]) => site.launch(npmSettings, ['npm', ...args], { cwd });

beforeAll(async () => {
  site = await Installation.create();
  home = join(site.scratch, 'home');
  mkdirSync(home, { mode: 0o700 });
  site.dataFolder = join(home, 'data');
  makeClone((clone = join(home, 'my waypost')));

  // npm installs and builds a clone of its own for this, which runs in parallel with the first tests.
  const repository = join(site.scratch, 'waypost.git');
  cpSync(join(clone, '.git'), repository, { recursive: true });
  mkdirSync((project = join(site.scratch, 'project')));
  writeFileSync(join(project, 'package.json'), '{ "private": true }\n');
  gitInstall = npm(project, 'install', `git+${pathToFileURL(repository).href}`);
});
afterAll(() => site.remove());

async function succeeds(launch: Launch): Promise<string> {
  const code = await launch.ended;
  if (code !== 0) throw new Error(`It ended with ${code}:\n${launch.stderr}`);
  return launch.stdout;
}

/** @param waypost runs the installed command */
async function expectWholePlatform(waypost: (...args: string[]) => Launch): Promise<void> {
  const launch = await waypost('start').ready();
  try {
    expect(launch.stderr).not.toMatch(/Installing|Building/);
    const shortUrl = await succeeds(waypost('shorten', 'https://example.com/installed'));
    await site.client.expectVisit(new URL(shortUrl).pathname, 302, 'https://example.com/installed');
    expect(site.pids().filter(isRunning)).toHaveLength(5);

    const page = await site.client.api('GET', '/');
    const assets = page.text.match(/\/assets\/[^"]+/g) ?? [];
    expect(assets).toContainEqual(expect.stringMatching(/\.js$/));
    for (const path of [...assets, '/docs/swagger-ui-bundle.js']) await site.client.expect(200, 'GET', path);
  } finally {
    await launch.stop();
  }
}

describe('npm start in a fresh clone under a home that only its owner can enter', () => {
  const npmStart = () => site.launch({ NODE_ENV: 'production' }, ['npm', 'start'], { cwd: clone });

  it('stops when told to during the install', async () => {
    const launch = await npmStart().prints('Installing packages');
    await launch.stop('SIGTERM');
    expect(launch.stderr).not.toContain('Building');
    expect(existsSync(join(clone, 'node_modules/.package-lock.json'))).toBe(false);
    expect(existsSync(site.dataFolder)).toBe(false);
  });

  let first: Launch;

  it('installs and builds once, while an npm test that comes meanwhile waits', async () => {
    first = await npmStart().prints('Installing packages');
    const second = npm(clone, 'test', '--', '--version');
    await first.ready(installMs);
    expect(first.stderr).toMatch(/Installing packages[^]*Building/);
    await succeeds(second);
    expect(second.stderr).toContain('Waiting for another install');
    expect(second.stderr).not.toMatch(/Installing|Building/);
  });

  it("answers the README's commands as it says", async () => {
    const { apiPort, visitorPort, key } = site.client.target;
    const readme = readFileSync(join(clone, 'README.md'), 'utf8');
    const commands = /^KEY=.*\n([^`]+)/m
      .exec(readme)![1]!
      .replaceAll(':8081', `:${apiPort}`)
      .replaceAll(':8080', `:${visitorPort}`);
    const run = (script: string) => succeeds(site.launch({ KEY: key }, ['sh', '-ec', script]));
    expect(await run(commands)).toContain('location: https://example.com/a/long/address');
    await eventually(async () => expect(await run(commands.trim().split('\n').at(-1)!)).toMatch(/"clicks": ?1,/));
  });

  it('prints a curl command that works, and stops on a signal to npm alone', async () => {
    const [, url, header, body] = /curl (\S+) -H "(.+?)" .* -d '(.+)'/.exec(first.stdout)!;
    expect(header).toBe('Authorization: Bearer $WAYPOST_ADMIN_KEY');
    const { key } = await site.client.expect(201, 'POST', new URL(url!).pathname, JSON.parse(body!));
    await site.client.expectVisit(`/${key}`, 302, 'https://example.com/');

    const pids = site.pids();
    expect(await first.stop('SIGTERM')).toBe(0);
    expect(pids.filter(isRunning)).toEqual([]);
  });

  it("neither installs nor builds again, and stops on a signal to npm's whole group", async () => {
    const launch = await npmStart().ready();
    expect(launch.stderr).not.toMatch(/Installing|Building/);
    const pids = site.pids();
    await launch.stop('SIGINT', 'group');
    expect(launch.stdout).toMatch(/Stopped\n$/);
    expect(pids.filter(isRunning)).toEqual([]);
    expect(readdirSync(join(site.dataFolder, 'run'))).toEqual([]);
  });
});

describe('a tarball from npm pack', () => {
  const prefix = () => join(site.scratch, 'global');

  it('is built again after a source has changed, and installs', async () => {
    appendFileSync(join(clone, 'apps/cli/src/main.ts'), "console.error('changed source');\n");
    const pack = npm(clone, 'pack', '--pack-destination', site.scratch);
    const tarball = join(site.scratch, /^\S+\.tgz$/m.exec(await succeeds(pack))![0]);
    expect(pack.stderr).not.toContain('Installing');
    // Nothing that is installed may depend on the folder where it was built.
    removeFolder(clone);

    await succeeds(npm(site.scratch, 'install', '--global', '--ignore-scripts', '--prefix', prefix(), tarball));
    const asked = site.launch({}, [join(prefix(), 'bin/waypost'), 'status'], { cwd: home });
    await asked.ended;
    expect(asked.stderr).toContain('changed source');
  });

  it('runs the platform for an ordinary user, in the usual data folder and with an empty cache', async () => {
    const isRoot = process.getuid?.() === 0;
    // Root's own Node may lie in root's home.
    const bin = join(prefix(), 'bin');
    cpSync(process.execPath, join(bin, 'node'));
    const user = isRoot ? { uid: nobody, gid: nobody } : {};
    const HOME = join(site.scratch, 'user');
    mkdirSync(HOME, { mode: 0o700 });
    if (isRoot) {
      chmodSync(site.scratch, 0o755);
      execFileSync('chown', [`${nobody}:${nobody}`, HOME]);
    }
    const usual = process.platform === 'darwin' ? 'Library/Application Support' : '.local/share';
    site.dataFolder = join(HOME, usual, 'waypost');
    const unset = ['WAYPOST_DATA_DIR', 'WAYPOST_ADMIN_KEY', 'XDG_DATA_HOME', 'XDG_CACHE_HOME'];
    const env = {
      ...Object.fromEntries(unset.map((name) => [name, undefined])),
      HOME,
      PATH: bin + delimiter + process.env.PATH,
    };
    await expectWholePlatform((...args) =>
      site.launch(env, ['/usr/bin/env', 'waypost', ...args], { cwd: HOME, ...user }),
    );
  });
});

describe('an install from a git URL', () => {
  it('runs the platform', async () => {
    await succeeds(gitInstall);
    site.dataFolder = join(project, 'data');
    const waypost = join(project, 'node_modules/.bin/waypost');
    await expectWholePlatform((...args) => site.launch({}, [waypost, ...args], { cwd: project }));
  });
});
