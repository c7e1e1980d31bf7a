import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { announceInstance } from '../../apps/cli/src/files/running-instance';
import { eventually } from '../support/eventually';
import { makeScratchFolder, removeFolder } from '../support/scratch';
import { failure, Waypost } from './waypost';

// A stub server, for responses that the real API never sends.
let answer: RequestListener;
let keysSeen: (string | undefined)[];
const server = createServer((request, response) => {
  keysSeen.push(request.headers.authorization);
  answer(request, response);
});

const folder = makeScratchFolder();
const local = new Waypost({ WAYPOST_DATA_DIR: folder });
let url: string;
let remote: Waypost;

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  remote = local.with({ WAYPOST_API_URL: url, WAYPOST_API_KEY: 'remote-key' });
  mkdirSync(join(folder, 'run'));
});
beforeEach(() => {
  keysSeen = [];
  answer = (_, response) => response.end('{"items": [], "next": null}');
  announceInstance(folder, { url, key: 'local-key' });
});
afterAll(() => {
  server.close().closeAllConnections();
  removeFolder(folder);
});

it('sends no admin key to WAYPOST_API_URL', async () => {
  const ran = await local.with({ WAYPOST_API_URL: url, WAYPOST_ADMIN_KEY: 'admin-key' }).run('links');
  expect(ran).toEqual(failure(78, 'WAYPOST_API_KEY must be set'));
  await remote.stdoutOf('links');
  expect(keysSeen).toEqual(['Bearer remote-key']);
});

it('sends no key to the port of a launcher that is gone', async () => {
  await local.stdoutOf('links');
  const file = join(folder, 'run/api.json');
  writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file, 'utf8')), started: 'at another time' }));
  expect(await local.run('links')).toEqual(failure(69, 'not running'));
  expect(keysSeen).toEqual(['Bearer local-key']);
});

it('follows no redirect, and says where it led', async () => {
  answer = (_, response) => response.writeHead(308, { location: `${url}/elsewhere` }).end();
  expect(await remote.run('links')).toEqual(failure(69, `308 to ${url}/elsewhere`));
  expect(keysSeen).toHaveLength(1);
});

it.each<[string, RequestListener, string]>([
  ["a proxy's page", (_, response) => response.writeHead(502).end('<h1>Bad gateway</h1>'), 'answered 502'],
  ['a cut connection', (request) => request.socket.destroy(), 'No answer from Waypost'],
  [
    'a problem that holds control characters',
    (_, response) => response.writeHead(503).end(JSON.stringify({ code: 'unavailable', detail: 'a\n\u001b[2Jb' })),
    String.raw`a\u000a\u001b[2Jb`,
  ],
])('reports %s in one line', async (_, listener, cause) => {
  answer = listener;
  expect(await remote.run('links')).toEqual(failure(69, cause));
});

it('prints every item of a list of several pages, under one heading', async () => {
  const rule = { pattern: '/a', query: {}, action: { type: 'gone' }, warnings: [] };
  answer = (request, response) => {
    const last = request.url!.includes('cursor=more');
    response.end(JSON.stringify({ items: Array(last ? 5 : 1000).fill(rule), next: last ? null : 'more' }));
  };
  const table = await remote.stdoutOf('rules');
  expect([table.match(/PATTERN/g)!.length, table.match(/gone/g)!.length]).toEqual([1, 1005]);
});

describe('an export that breaks off', () => {
  const exports = join(folder, 'exports');
  const file = join(exports, 'links.csv');
  const rows = 'key,url\na,https://example.com/\n';
  const expectOnlyTheOldFile = () =>
    expect([readdirSync(exports), readFileSync(file, 'utf8')]).toEqual([['links.csv'], 'old']);
  beforeAll(() => {
    mkdirSync(exports);
    writeFileSync(file, 'old');
  });
  beforeEach(() => {
    answer = (request, response) => response.write(rows, () => request.socket.end());
  });

  it('leaves the file as it was', async () => {
    expect(await remote.run('export', '--output', file)).toEqual(failure(69, 'broke off'));
    expectOnlyTheOldFile();
  });

  it('leaves the file as it was after Ctrl-C too', async () => {
    answer = (_, response) => response.write(rows);
    const { child, ended } = remote.spawn('export', '--output', file);
    await eventually(() => expect(readdirSync(exports)).toHaveLength(2));
    child.kill('SIGINT');
    expect((await ended).code).toBe('SIGINT');
    expectOnlyTheOldFile();
  });

  it('says so at the end of what it printed', async () => {
    expect(await remote.run('export')).toMatchObject({
      code: 69,
      stdout: expect.stringMatching(/\n"INCOMPLETE[^"]*$/),
    });
  });
});

it('waits for an import through a cut connection, and does not count a note as a failure', async () => {
  const problems = [{ line: 1, code: 'note-changed', detail: 'It loaded.' }];
  const report = { id: '1', state: 'done', problems, problemCount: 1, noteCount: 1 };
  answer = (request, response) => {
    if (keysSeen.length === 2) request.socket.destroy();
    else request.resume().on('end', () => response.end(JSON.stringify(report)));
  };
  expect(await remote.pipe('a.test', 'import', '-', '--json')).toMatchObject({ code: 0, stderr: '' });
  expect(keysSeen).toHaveLength(3);
});

it('escapes the control characters of a mistyped option', async () => {
  const { code, stderr } = await local.run('links', '--\u001b[2J');
  expect([code, stderr]).toEqual([1, expect.stringContaining(String.raw`--\u001b[2J`)]);
});
