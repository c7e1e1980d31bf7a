import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Installation, type Launch } from '../launcher/launch';
import type { Client } from '../support/client';
import { eventually } from '../support/eventually';
import { failure, Waypost } from './waypost';

let site: Installation;
let launch: Launch;
let client: Client;
let base: string;
let waypost: Waypost;

beforeAll(async () => {
  site = await Installation.withDatabase();
  launch = await site.launch().ready();
  client = site.client;
  base = `http://localhost:${client.target.visitorPort}`;
  // The launcher was given its ports and its key. The commands are told neither.
  waypost = new Waypost({ WAYPOST_DATA_DIR: site.dataFolder });
  await client.expect(201, 'POST', '/v1/domains', { host: 'go.test' });
});
afterAll(() => site.remove());

const linesOf = (text: string) => text.split('\n').slice(0, -1);

describe('shorten', () => {
  it('prints just a short link, which works', async () => {
    const { stdout, ...rest } = await waypost.run('shorten', 'example.com/a?b=1');
    expect(rest).toEqual({ code: 0, stderr: '' });
    expect(stdout).toMatch(new RegExp(`^${base}/\\w{7}\n$`));
    await client.expectVisit(new URL(stdout).pathname, 302, 'https://example.com/a?b=1');
  });

  it('takes a key, a title, tags and a domain, and suggests another key for one that is taken', async () => {
    const args = ['shorten', 'https://example.com/', '--key', '007', '--domain', 'go.test'];
    const link = await waypost.json(...args, '--title', 'Bond', '--tag', 'a', '--tag', 'b');
    expect(link).toMatchObject({ domain: 'go.test', key: '007', title: 'Bond', tags: ['a', 'b'] });
    expect(await waypost.run(...args)).toEqual(failure(1, '007-2'));
  });

  it('keeps the order of standard input, and the place of a line that is refused', async () => {
    const urls = Array.from({ length: 230 }, (_, index) => `https://example.com/${index}`);
    const input = `\uFEFF${urls.with(2, 'javascript:alert(1)').join('\r\n')}\r\n\r\n`;
    const { code, stdout, stderr } = await waypost.pipe(input, 'shorten', '--tag', 'many');
    expect([code, stderr]).toEqual([65, expect.stringMatching(/^waypost: line 3: .*invalid-url\)\n$/)]);
    const stored = new Map<string, string>();
    for (const link of await waypost.json('links', '--tag', 'many', '--all')) stored.set(link.shortUrl, link.url);
    expect(linesOf(stdout).map((line) => line && stored.get(line))).toEqual(urls.with(2, ''));
  });

  it('answers a line before the next is sent, and reuses a link if asked', async () => {
    const { child, output, ended } = waypost.spawn('shorten', '--reuse');
    child.stdin.write('https://example.com/again\n');
    await eventually(() => expect(output.stdout).toContain('\n'));
    const first = output.stdout;
    child.stdin.end('https://example.com/again');
    expect(await ended).toEqual({ code: 0, stdout: first + first, stderr: '' });
  });

  it('creates nothing when one key is given for several URLs', async () => {
    expect(await waypost.pipe('a.test\nb.test\n', 'shorten', '--key', 'both')).toEqual(failure(1, 'several URLs'));
    expect((await client.get('/v1/links?q=both')).items).toEqual([]);
  });
});

describe('links', () => {
  it('says on standard error that there are more', async () => {
    await Promise.all([1, 2, 3].map((n) => client.link({ url: `https://example.com/few/${n}` })));
    const { stdout, stderr } = await waypost.run('links', '/few/', '--limit', '2');
    expect(linesOf(stdout).map((line) => line.split(' ')[0]!.slice(0, 5))).toEqual(['SHORT', 'http:', 'http:']);
    expect(stderr).toContain('--all');
  });

  it('sends no control character to the terminal, in a table or in JSON', async () => {
    const title = 'evil\u001b[2J\u009b31m\u202e\u007f\nend';
    await client.link({ url: 'https://example.com/', title });
    const [table, json] = await Promise.all([
      waypost.stdoutOf('links', 'evil'),
      waypost.stdoutOf('links', 'evil', '--json'),
    ]);
    expect(table).toContain(String.raw`evil\u001b[2J\u009b31m\u202e\u007f\u000aend`);
    expect(json).toMatch(/^[ -~\n]+$/);
    expect(JSON.parse(json)[0].title).toBe(title);
  });

  it('ends quietly when its reader has gone', async () => {
    const { child, ended } = waypost.spawn('links', '--all');
    child.stdout.destroy();
    expect(await ended).toEqual({ code: 0, stdout: '', stderr: '' });
  });
});

describe('stats', () => {
  it('finds a link by its key, its short link or its id', async () => {
    const { id, shortUrl } = await client.link({ key: 'grüße/1', url: 'https://example.com/counted' });
    await client.visit(new URL(shortUrl).pathname, { referer: 'https://news.test/' });
    await eventually(async () => expect((await client.get(`/v1/links/${id}/stats`)).clicks).toBe(1));
    for (const shown of await Promise.all(['grüße/1', shortUrl, id].map((name) => waypost.stdoutOf('stats', name)))) {
      expect(shown).toMatch(/^clicks +1$[^]*^ +1 +news\.test$/m);
    }
    expect(await waypost.run('stats', 'grüße/1', '--domain', 'mistyped.test')).toEqual(failure(1, 'No link answers'));
  });

  it('reads a plain date in the zone that was asked for', async () => {
    const stats = await waypost.json('stats', '--from', '2024-01-10', '--to', '2024-01-12', '--tz', 'Europe/Berlin');
    expect([stats.from, stats.series.length]).toEqual(['2024-01-09T23:00:00.000Z', 2]);
  });
});

it('lists the rules, and explains what they do with an address', async () => {
  const action = { type: 'redirect', to: 'https://example.com/new/:page' };
  const { id } = await client.expect(201, 'POST', '/v1/rules', { syntax: 'path', pattern: '/old/:page', action });
  expect(await waypost.stdoutOf('rules')).toMatch(/bottom +path +\/old\/:page +301 https:\/\/example.com\/new\/:page/);
  const lines = linesOf(await waypost.stdoutOf('explain', '/old/intro'));
  expect(lines[0]).toBe('301 to https://example.com/new/intro');
  expect(lines.at(-1)).toMatch(new RegExp(`^${id} +bottom +yes .*page=intro`));
});

it('creates a key that works remotely within its role, until it is revoked', async () => {
  const secret = await waypost.stdoutOf('keys', 'create', 'reader', '--role', 'viewer', '--domain', 'go.test');
  const remote = waypost.with({
    WAYPOST_API_URL: `http://127.0.0.1:${client.target.apiPort}/`,
    WAYPOST_API_KEY: secret,
  });
  expect(await waypost.stdoutOf('keys')).toMatch(/reader +viewer .*go\.test/);
  expect(await remote.stdoutOf('status')).toContain('reader (viewer on go.test)');
  expect(await remote.run('shorten', 'https://example.com/')).toEqual(failure(77, 'forbidden'));
  await waypost.stdoutOf('keys', 'revoke', 'reader');
  expect(await remote.run('links')).toEqual(failure(77, 'unauthenticated'));
});

it('creates a key for the YOURLS API', async () => {
  const { secret } = await waypost.json('keys', 'create', 'blog', '--role', 'author', '--kind', 'yourls');
  const path = `/yourls-api.php?action=db-stats&format=json&signature=${secret}`;
  await client.expect(200, 'GET', path, undefined, { authorization: undefined });
});

it('revokes neither of two keys that share a name', async () => {
  for (const role of ['viewer', 'author'])
    await client.expect(201, 'POST', '/v1/api-keys', { name: 'duplicate', role });
  expect(await waypost.run('keys', 'revoke', 'duplicate')).toEqual(failure(1, 'Give an id'));
  expect((await client.get('/v1/api-keys')).items.filter((key: any) => key.name === 'duplicate')).toHaveLength(2);
});

describe('import and export', () => {
  const fileOf = (name: string, content: string | Buffer) => {
    writeFileSync(join(site.scratch, name), content);
    return join(site.scratch, name);
  };

  it('shows a dry run, then loads the good rows and lists the bad one by its line', async () => {
    const file = fileOf('links.csv', 'key,url\nmoved,https://example.com/moved\nbad,javascript:1\n');
    const dry = await waypost.run('import', file, '--dry-run');
    expect(dry.stdout).toMatch(/\/moved +https:\/\/example.com\/moved[^]*would create +1/);
    expect((await client.get('/v1/links?q=moved')).items).toEqual([]);

    const { code, stdout, stderr } = await waypost.run('import', file);
    expect([code, stderr]).toEqual([65, '']);
    expect(stdout).toMatch(/^ +3 +invalid-url[^]*^created +1$/m);
    expect((await client.visit('/moved')).status).toBe(302);
  });

  it('imports from standard input what it exported, with a progress bar on a terminal', async () => {
    const file = join(site.scratch, 'go.json');
    await client.link({ domain: 'go.test', key: 'kept', url: 'https://example.com/kept' });
    await waypost.stdoutOf('export', '--domain', 'go.test', '--output', file);
    const exported = readFileSync(file, 'utf8');
    expect(await waypost.stdoutOf('export', '--domain', 'go.test', '--json')).toBe(exported);

    const { code, stdout, stderr } = await waypost.onTerminal().pipe(exported, 'import', '-', '--json');
    expect([code, JSON.parse(stdout)]).toMatchObject([0, { state: 'done', created: 0, problems: [] }]);
    expect(JSON.parse(stdout).unchanged).toBeGreaterThan(0);
    expect(stderr).toContain('Sending');
    expect(stderr.endsWith('\r\u001b[K')).toBe(true);
  });

  it('prints the reason for a refusal that comes while a large file is being sent', async () => {
    const file = fileOf('large.txt', Buffer.alloc(30e6, 'https://example.com/\n'));
    expect(await waypost.run('import', file, '--date-order', 'soon')).toEqual(failure(1, '--date-order'));
  });

  it('fails on a file that is missing or of no known format', async () => {
    expect(await waypost.run('import', join(site.scratch, 'none'))).toEqual(failure(1, 'Cannot read'));
    expect(await waypost.pipe('%PDF-1.7\n\0\0\x01', 'import', '-')).toEqual(failure(1, ''));
  });
});

it('shows the status, and says so when Waypost has stopped', async () => {
  expect(await waypost.stdoutOf('status')).toMatch(new RegExp(`:${client.target.apiPort}\n[^]*link list +up to date`));
  await launch.stop();
  expect(existsSync(join(site.dataFolder, 'run/api.json'))).toBe(false);
  expect(await waypost.run('status')).toEqual(failure(69, `not running on ${site.dataFolder}`));
});
