import { iphone, preview } from '../support/agents';
import type { Client } from '../support/client';
import { eventually, times } from '../support/eventually';
import type { Platform } from '../support/platform';
import { sharePlatform } from '../support/shared-platform';

let platform: Platform;
let client: Client;
let second: Client;
sharePlatform((started) => ({ client } = platform = started), {
  WAYPOST_TRUSTED_PROXIES: '127.0.0.0/8',
  WAYPOST_COUNTRY_HEADER: 'CF-IPCountry',
});
beforeAll(async () => (second = await platform.addRedirect({ WAYPOST_REDIRECT_WORKERS: '2' })));

const url = 'https://example.com/secret';
const count = (answers: { status: number }[], status: number) =>
  answers.filter((answer) => answer.status === status).length;
const clicksOf = (link: any, clicks: number) =>
  eventually(async () => expect((await client.get(`/v1/links/${link.id}`)).clicks).toBe(clicks));

describe('a click limit', () => {
  it('is exact across redirect processes, and can be raised', async () => {
    const link = await client.link({ key: 'seven', url, maxClicks: 7, redirectStatus: 301 });
    const burst = () => times(60, (n) => (n % 2 ? client : second).visit('/seven'));
    const answers = await burst();
    expect([count(answers, 301), count(answers, 410)]).toEqual([7, 53]);
    expect(answers.every(({ headers }) => headers['cache-control'] === 'no-store')).toBe(true);
    await clicksOf(link, 7);

    await client.expect(200, 'PATCH', `/v1/links/${link.id}`, { maxClicks: 9 });
    await second.expectVisit('/seven', 200, undefined, { 'user-agent': preview });
    expect(count(await burst(), 301)).toBe(2);
  });

  it('shows previews a button instead of the destination, and only the button uses it up', async () => {
    const link = await client.link({ key: 'one', url, maxClicks: 1, fallbackUrl: 'example.com/over' });
    const previews = await Promise.all([
      client.visit('/one', { 'user-agent': preview }),
      client.visit('/one', { 'user-agent': undefined }),
      client.visit('/one', { 'sec-purpose': 'prefetch;prerender' }),
      client.visit('/one', {}, 'HEAD'),
    ]);
    expect(count(previews, 200)).toBe(4);
    expect(JSON.stringify(previews.map(({ headers, text }) => [headers, text]))).not.toContain('example.com');
    expect(previews[0].text).toContain('<form method="post">');
    expect(await client.visit('/one', { 'user-agent': preview }, 'POST')).toMatchObject({
      status: 303,
      headers: { location: url },
    });
    expect((await client.visit('/one')).headers.location).toBe('https://example.com/over');
    await clicksOf(link, 1);
  });

  it('counts the clicks that a link had before it was set', async () => {
    const link = await client.link({ key: 'later', url });
    await times(3, () => client.visit('/later'));
    await clicksOf(link, 3);
    await client.expect(200, 'PATCH', `/v1/links/${link.id}`, { maxClicks: 4 });
    await eventually(async () => expect((await client.visit('/later', {}, 'HEAD')).status).toBe(200));
    expect(count(await times(5, () => client.visit('/later')), 302)).toBe(1);
  });

  it('holds through a rebuild and an emptied Redis, and is closed while Redis is away', async () => {
    const link = await client.link({ key: 'kept', url, maxClicks: 4 });
    await times(2, () => client.visit('/kept'));
    await client.expect(202, 'POST', '/v1/system/rebuild');
    await eventually(async () => expect((await client.get('/v1/system')).routes.rebuildPosition).toBeNull());
    await client.visit('/kept');
    await clicksOf(link, 3);

    await platform.kill('redis');
    expect((await client.visit('/kept')).status).toBe(503);
    await platform.start('redis');
    await platform.redis.flushall();
    for (const visitor of [client, second]) await visitor.expectVisit('/-/readyz', 200);
    expect(count(await times(5, () => client.visit('/kept')), 302)).toBe(1);
  });
});

describe('a password', () => {
  const post = (path: string, password: string, address = '192.0.2.1', visitor = client) =>
    visitor.visit(path, { 'x-forwarded-for': address }, 'POST', new URLSearchParams({ password }).toString());

  it('guards a link, and appears nowhere in the log, not even as a hash', async () => {
    const link = await client.link({ key: 'locked', url, password: 'sésame & co', maxClicks: 1 });
    expect(link.hasPassword).toBe(true);
    const form = await client.visit('/locked');
    expect([form.status, form.text.includes('name="password"'), form.text.includes(url)]).toEqual([200, true, false]);
    expect((await post('/locked', 'sesame & co')).status).toBe(401);
    expect((await post('/locked', 'x'.repeat(20_000))).status).toBe(413);
    expect(await post('/locked?a=1', 'se\u0301same & co')).toMatchObject({
      status: 303,
      headers: { location: `${url}?a=1` },
    });
    expect((await client.visit('/locked')).status).toBe(410);
    const log = JSON.stringify(await platform.sql('select data from events'));
    expect(log).toContain('locked');
    expect(JSON.stringify(link) + log).not.toMatch(/same &|scrypt/);
  });

  it('can be removed, and brought back by a revert', async () => {
    const { id } = await client.link({ key: 'undo', url, password: 'first' });
    await client.expect(200, 'PATCH', `/v1/links/${id}`, { password: null });
    await client.expectVisit('/undo', 302);
    await client.expect(200, 'POST', `/v1/links/${id}/revert`, { version: 1 });
    await client.expectVisit('/undo', 200);
    expect((await post('/undo', 'first')).status).toBe(303);
  });

  it('allows ten wrong tries for each link and client network, however they are spread or disguised', async () => {
    for (const key of ['tries', 'next-door']) await client.link({ key, url, password: 'right' });
    const answers = await times(16, (n) =>
      post('/tries', 'wrong', `198.51.100.${n}, [2001:db8::${n}]:443`, n % 2 ? client : second),
    );
    expect([count(answers, 401), count(answers, 429)]).toEqual([10, 6]);
    const blocked = await post('/tries', 'right', '2001:db8::99');
    expect([blocked.status, Number(blocked.headers['retry-after']) > 0]).toEqual([429, true]);
    expect((await post('/tries', 'right', '2001:db8:1::1')).status).toBe(303);
    expect((await post('/next-door', 'right', '2001:db8::99')).status).toBe(303);
  });
});

it('targets by headers, trusting a country or a host only from a trusted proxy', async () => {
  const targets = [
    { url: `${url}/ch`, when: { country: 'CH' } },
    { url: `${url}/ios`, when: { os: ['ios', 'macos'] } },
  ];
  await client.link({ key: 'aim', url, targets, forwardPath: true });
  const untrusting = await platform.addRedirect({ WAYPOST_TRUSTED_PROXIES: '' });
  const headers = { 'cf-ipcountry': 'ch', 'user-agent': iphone };
  await client.expectVisit('/aim/x', 302, `${url}/ch/x`, headers);
  await untrusting.expectVisit('/aim/x', 302, `${url}/ios/x`, headers);

  await client.expect(201, 'POST', '/v1/domains', { host: 'front.example' });
  await client.expectVisit('/aim', 404, undefined, { 'x-forwarded-host': 'front.example' });
  await untrusting.expectVisit('/aim', 302, url, { 'x-forwarded-host': 'front.example' });
});
