import type { Answer, Client } from '../support/client';
import { eventually, times } from '../support/eventually';
import { type Platform, startPlatform } from '../support/platform';
import { addKey, addPersonWithCheapHash, addSession, Page, password } from './callers';

let platform: Platform;
let admin: Client;
let processes: Client[];

beforeAll(async () => {
  platform = await startPlatform({ WAYPOST_TRUSTED_PROXIES: '127.0.0.1/32' });
  admin = platform.client;
  processes = [admin, await platform.addCommand()];
});
afterAll(() => platform.stop());

const from = (address: string, n = 0) => new Page(processes[n % 2]!, undefined, { 'x-forwarded-for': address });
const count = (answers: Answer[], status: number) => answers.filter((answer) => answer.status === status).length;

it('answers a wrong password and an unknown name alike, up to and past ten failures on two processes', async () => {
  const { name } = await addPersonWithCheapHash(platform);
  const seen = [];
  for (const tried of [name, 'nobody']) {
    const answers = await times(13, (n) => from('192.0.2.1', n).trySignIn(n % 3 ? tried : tried.toUpperCase(), 'no'));
    expect([count(answers, 401), count(answers, 429)]).toEqual([10, 3]);
    seen.push(
      [...new Set(answers.map(({ text, json }) => text.replace(json.requestId, '').replace(/\d+/g, 'N')))].sort(),
    );
  }
  expect(seen[0]).toEqual(seen[1]);

  const { status, json, headers } = await from('192.0.2.1').trySignIn(name);
  expect([status, json.code, headers['retry-after']]).toEqual([429, 'rate-limited', String(json.retryAfter)]);
  expect(json.retryAfter).toBeGreaterThan(600);
  await from('192.0.2.2').signIn(name);
});

it('stops an address, or an IPv6 network, after thirty failures under any names', async () => {
  const { name } = await addPersonWithCheapHash(platform);
  await from('2001:db8::1').signIn(name);
  // No name is tried often enough to reach its own limit.
  const names = [...(await times(3, async () => (await addPersonWithCheapHash(platform)).name)), name, 'unknown'];
  const answers = await times(32, (n) => from(`2001:db8::${n + 1}`, n).trySignIn(names[n % names.length]!, 'no'));
  expect([count(answers, 401), count(answers, 429)]).toEqual([30, 2]);
  expect((await from('2001:db8::ffff').trySignIn(name)).status).toBe(429);
  await from('2001:db8:0:1::1').signIn(name);
});

it('stops a name after fifty failures from any addresses, and leaves its sessions alone', async () => {
  const { name } = await addPersonWithCheapHash(platform);
  const page = await new Page(admin).signIn(name);
  const guess = (offset: number) => times(26, (n) => from(`198.51.100.${offset + n}`, n).trySignIn(name, 'no'));
  const answers = [...(await guess(0)), ...(await guess(100))];
  expect([count(answers, 401), count(answers, 429)]).toEqual([50, 2]);
  expect((await from('203.0.113.1').trySignIn(name)).status).toBe(429);
  await page.get('/v1/me');
});

it('counts guesses at the current password too, and trusts X-Forwarded-For only from a proxy', async () => {
  const page = await new Page(admin).signIn((await addPersonWithCheapHash(platform)).name);
  const direct = new Page(await platform.addCommand({ WAYPOST_TRUSTED_PROXIES: '' }), page.cookie);
  const change = { currentPassword: 'no', password };
  const answers = await times(11, (n) =>
    direct.api('POST', '/v1/me/password', change, { 'x-forwarded-for': `203.0.113.${n + 10}` }),
  );
  expect([count(answers, 422), count(answers, 429)]).toEqual([10, 1]);
});

it('takes no sign-in while Redis is away, but goes on with keys and sessions', async () => {
  const { name, page } = await addSession(admin, 'viewer');
  await platform.kill('redis');
  for (const typed of [password, 'no']) {
    const { status, headers } = await new Page(admin).trySignIn(name, typed);
    expect([status, headers['retry-after']]).toEqual([503, '2']);
  }
  await page.get('/v1/me');
  await (await addKey(admin, 'viewer')).client.get('/v1/me');
  await platform.start('redis');
  await eventually(() => new Page(admin).signIn(name));
});
