import { addKey, addSession, Page, password } from '../access/callers';
import type { Client } from '../support/client';
import { eventually } from '../support/eventually';
import type { Platform } from '../support/platform';
import { sharePlatform } from '../support/shared-platform';
import { startSite } from '../support/site-server';
import { newSite } from '../support/sites';

let platform: Platform;
let client: Client;
const env = { WAYPOST_LOG_LEVEL: 'debug', WAYPOST_TRUSTED_PROXIES: '127.0.0.1', WAYPOST_OUTBOUND_ALLOW: '127.0.0.1' };
sharePlatform((started) => ({ client } = platform = started), env);

const url = 'https://example.com/';
const linesOf = (app: 'command' | 'redirect', requestId: string) =>
  platform
    .logs(app)
    .split('\n')
    .map((line) => JSON.parse(line))
    .filter((line) => line.requestId === requestId);

it.each([
  ['an answer', '/v1/links', {}],
  ['a refusal', '/v1/links/none', {}],
  ['a refusal before the route', '/v1/links', { authorization: 'Bearer wrong' }],
  ['a path that cannot be decoded', '/v1/links/%ff', {}],
  ['a streamed answer', '/v1/clicks/export', {}],
])('sends the id of a request back with %s', async (_name, path, headers) => {
  const answer = await client.api('GET', path, undefined, { ...headers, 'x-request-id': 'mine-1' });
  expect(answer.headers['x-request-id']).toBe('mine-1');
  expect(answer.json?.requestId).toBe(answer.status < 400 ? undefined : 'mine-1');
});

it.each([undefined, '', 'two words', 'x'.repeat(129), '"\xff', '203.0.113.9'])(
  'makes an id in place of %j',
  async (id) => {
    const { headers, json } = await client.api('GET', '/v1/nothing', undefined, { 'x-request-id': id });
    expect(json.requestId).toMatch(/^[\da-f-]{36}$/);
    expect(headers['x-request-id']).toBe(json.requestId);
  },
);

it('puts its own id into each line about a request, and no value of the query that failed', async () => {
  await platform.sql(`alter table secrets add constraint refuses check (false) not valid`);
  const ids = ['first', 'second'];
  const fail = (id: string) => client.expect(500, 'POST', '/v1/links', { url, password }, { 'x-request-id': id });
  await Promise.all(ids.map(fail));
  await platform.sql(`alter table secrets drop constraint refuses`);
  for (const id of ids) {
    await eventually(() =>
      expect(linesOf('command', id)).toMatchObject([
        { level: 'error', app: 'command', stack: expect.stringContaining('refuses') },
        { level: 'warn', method: 'POST', route: '/v1/links', status: 500 },
      ]),
    );
  }
  expect(platform.logs('command')).not.toMatch(/scrypt|Failing row/);
});

it('logs no secret and no address of a client, whatever fails', async () => {
  // Everything secret that this test makes up holds this word.
  const marker = 'top-secret';
  const addresses = ['203.0.113.77', '2001:db8::77'];
  const dropping = await startSite((request) => void request.socket.destroy());
  const [site, key, session] = [
    await newSite(client, { origin: dropping.url }),
    await addKey(client, 'admin'),
    await addSession(client, 'admin'),
  ];
  const signed = `${dropping.url}/${marker}?signature=${marker}`;
  const hook = await client.expect(201, 'POST', '/v1/webhooks', { url: signed, events: ['LinkCreated', 'clicks'] });
  await site.link({ key: 'open', url: signed, fetchTitle: true });
  await site.link({ key: 'locked', url, password: marker });

  const drive = async (round: string, address = addresses[0]) => {
    const from = { 'x-forwarded-for': address, referer: signed, 'x-request-id': round };
    const visitor = { ...from, cookie: `id=${marker}`, authorization: `Bearer ${marker}` };
    await site.visit(`/at-the-origin/${marker}?token=${marker}`, visitor);
    await site.visit(`/open?token=${marker}`, visitor);
    await site.visit('/locked', visitor, 'POST', `password=${marker}`);
    await key.client.api('POST', `/v1/links?signature=${marker}`, { url: signed, password: marker }, from);
    await key.client.api('POST', '/v1/links', Buffer.from(`{"password": ${marker}`), {
      ...from,
      'content-type': 'application/json',
    });
    await session.page.api('GET', `/v1/links/${marker}`, undefined, from);
    await client.as(marker).api('GET', `/${marker}`, undefined, from);
    await new Page(client).trySignIn(session.name, marker, from);
  };
  await drive('all-up');
  await eventually(async () => {
    const { items } = await client.get(`/v1/webhooks/${hook.id}/deliveries`);
    expect(items.flatMap((delivery: { attempts: [] }) => delivery.attempts)).not.toEqual([]);
  });
  await platform.kill('postgres');
  await drive('no-postgres', addresses[1]);
  await platform.kill('redis');
  await drive('no-redis');
  await dropping.stop();

  await eventually(() => {
    expect(linesOf('redirect', 'all-up')).toContainEqual(expect.objectContaining({ context: 'Origin' }));
    expect(linesOf('redirect', 'no-redis')).toContainEqual(expect.objectContaining({ context: 'Visits' }));
    expect(linesOf('command', 'no-postgres')).toContainEqual(expect.objectContaining({ status: 503 }));
    expect(platform.logs('projector')).toMatch(/Held up/);
  });
  expect(
    (await site.visit('/locked', { 'x-request-id': 'mine-2' }, 'POST', 'password=x')).headers['x-request-id'],
  ).toBe('mine-2');

  // The apps stop while the servers are still down, and then start with passwords that the servers refuse.
  await Promise.all((['command', 'projector', 'redirect'] as const).map((app) => platform.kill(app, 'SIGTERM')));
  await Promise.all([platform.start('postgres'), platform.start('redis')]);
  const mistyped = (address: string) => Object.assign(new URL(address), { password: marker }).href;
  await Promise.all([
    expect(platform.start('command', { DATABASE_URL: mistyped(platform.databaseUrl) })).rejects.toThrow(/DATABASE_URL/),
    expect(platform.start('redirect', { REDIS_URL: mistyped(platform.redisUrl) })).rejects.toThrow(/REDIS_URL/),
  ]);

  const serverPasswords = [platform.databaseUrl, platform.redisUrl].map((address) => new URL(address).password);
  const token = session.page.cookie!.split('=')[1]!;
  const secrets = [
    marker,
    password,
    client.target.key,
    key.secret,
    token,
    hook.secret,
    ...serverPasswords,
    ...addresses,
  ];
  const lines = (['command', 'projector', 'redirect', 'postgres', 'redis'] as const).flatMap((name) =>
    platform.logs(name).split('\n'),
  );
  expect(lines.filter((line) => secrets.some((secret) => line.includes(secret)))).toEqual([]);
});
