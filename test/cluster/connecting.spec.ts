import { join } from 'node:path';
import { checkRedisSettings, connectRedis, waitForFirstAttempt, Subscription } from '@waypost/redis';
import { readSettings } from '@waypost/settings';
import { checkServerAnswers } from '../../apps/cli/src/launcher/preflight';
import { eventually, times } from '../support/eventually';
import { freePort } from '../support/ports';
import { startRedisCluster, type TestCluster } from '../support/redis-cluster';
import { RedisNode, startTogether } from '../support/redis-node';
import { tlsTransport } from '../support/redis-tls';
import { makeScratchFolder, removeFolder } from '../support/scratch';
import type { TestServer } from '../support/servers';

const [folder, otherFolder] = [makeScratchFolder(), makeScratchFolder()];
const [transport, untrusted] = [tlsTransport(folder), tlsTransport(otherFolder).env!];
const socket = join(folder, 'redis.sock');
const password = 'p@ss:w/rd';
const login = `app:${encodeURIComponent(password)}`;
let server: TestServer;
let port: number;

beforeAll(async () => {
  port = await freePort();
  const users = ['user default off', `user app on >${password} ~* &* +@all`, 'user blind on >blind ~* +@all -info'];
  const node = await RedisNode.prepare({
    access: { port },
    config: [...transport.listen(port), `unixsocket "${socket}"`, ...users],
  });
  server = await startTogether(`rediss://${login}@127.0.0.1:${port}/3`, [node]);
});
afterAll(async () => {
  await server.stop();
  [folder, otherFolder].forEach(removeFolder);
});

const overTls = (env: NodeJS.ProcessEnv = {}) => readSettings({ REDIS_URL: server.url, ...transport.env, ...env });

it.each([
  ['TLS with a client certificate', overTls],
  ['a Unix socket', () => readSettings({ REDIS_URL: `redis+unix://${login}@${socket}?db=3` })],
])('connects as a user over %s', async (_how, settingsOf) => {
  const settings = settingsOf();
  await checkServerAnswers(settings, 'REDIS_URL', new AbortController().signal);
  await checkRedisSettings(settings);
  const redis = await waitForFirstAttempt(connectRedis(settings, 'test'));
  expect(await redis.client('INFO').finally(() => redis.disconnect())).toMatch(/ db=3 .* user=app /);
});

it.each([
  ['a wrong password', () => ({ REDIS_URL: server.url.replace('@', 'x@') }), 'REDIS_URL: Redis refuses the user'],
  ['no login', () => ({ REDIS_URL: server.url.replace(`${login}@`, '') }), 'REDIS_URL: Redis refuses the user'],
  ['too few rights', () => ({ REDIS_URL: server.url.replace(login, 'blind:blind') }), 'lacks a permission'],
  ['an unknown authority', () => ({ REDIS_TLS_CA_FILE: '' }), 'REDIS_TLS_CA_FILE must hold the authority'],
  ['another name', () => ({ REDIS_TLS_SERVER_NAME: 'other.example' }), 'REDIS_TLS_SERVER_NAME must be a name in'],
  ['no client certificate', () => ({ REDIS_TLS_CERT_FILE: '', REDIS_TLS_KEY_FILE: '' }), 'REDIS_TLS_CERT_FILE must'],
  [
    'an unknown client certificate',
    () => ({ ...untrusted, REDIS_TLS_CA_FILE: transport.env!.REDIS_TLS_CA_FILE }),
    'REDIS_TLS_CERT_FILE must',
  ],
  ['a certificate without a key', () => ({ REDIS_TLS_KEY_FILE: '' }), 'also needs REDIS_TLS_KEY_FILE'],
  ['a missing file', () => ({ REDIS_TLS_CA_FILE: join(folder, 'none') }), 'REDIS_TLS_CA_FILE cannot be read'],
  ['TLS files without TLS', () => ({ REDIS_URL: `redis://127.0.0.1:${port}` }), 'does not begin with rediss'],
  ["a sentinel's password without one", () => ({ REDIS_SENTINEL_PASSWORD: 'x' }), 'REDIS_SENTINEL_PASSWORD is set'],
  [
    'a cluster that is one server',
    () => ({ REDIS_URL: `rediss+cluster://${login}@127.0.0.1:${port}` }),
    'REDIS_URL names a single server: begin it with rediss://',
  ],
])('refuses %s, and names the setting', async (_what, wrong, message) => {
  await expect(checkRedisSettings(overTls(wrong()))).rejects.toThrow(message);
});

it.each(['redis://HOST', 'redis+cluster://HOST', 'redis+sentinel://HOST/main'])(
  'starts while %s is away, and fails each command at once',
  async (form) => {
    const settings = readSettings({ REDIS_URL: form.replace('HOST', `127.0.0.1:${await freePort()}`) });
    await checkRedisSettings(settings);
    const redis = await waitForFirstAttempt(connectRedis(settings, 'test'));
    await expect(redis.get('key').finally(() => redis.disconnect())).rejects.toThrow(
      /cannot be reached|isn't writeable/,
    );
  },
);

describe('a cluster behind TLS', () => {
  let cluster: TestCluster;
  beforeAll(async () => (cluster = await startRedisCluster({ transport })));
  afterAll(() => cluster.stop());

  it('is reached on every master, though the URL names one', async () => {
    const redis = await waitForFirstAttempt(connectRedis(overTls({ REDIS_URL: cluster.url }), 'test'));
    await eventually(() => times(20, (key) => redis.set(String(key), 1))).finally(() => redis.disconnect());
    for (const node of cluster.nodes) expect(await node.call('DBSIZE')).toBeGreaterThan(0);
  });

  it('still delivers published messages when the only node in the URL has died', async () => {
    const heard: string[] = [];
    const subscription = new Subscription(overTls({ REDIS_URL: cluster.url }), 'news', {
      message: (text) => heard.push(text),
    });
    const hears = (text: string) =>
      eventually(async () => {
        await cluster.nodes[1]!.call('PUBLISH', 'news', text);
        expect(heard).toContain(text);
      });
    try {
      await hears('before');
      await cluster.nodes[0]!.process.kill('SIGKILL');
      await hears('after');
    } finally {
      subscription.close();
      await cluster.nodes[0]!.process.start();
    }
  });

  it.each([
    ['a plain URL', '+cluster', '', 'REDIS_URL names a node of a Redis Cluster: begin it with rediss+cluster://'],
    ['a wrong password', '@', 'x@', 'REDIS_URL: Redis refuses the user or password'],
  ])('refuses %s, and says what to set', async (_what, right, wrong, message) => {
    const REDIS_URL = cluster.url.replace(right, wrong);
    await expect(checkRedisSettings(overTls({ REDIS_URL }))).rejects.toThrow(message);
  });
});
