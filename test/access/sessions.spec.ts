import type { Client } from '../support/client';
import { times } from '../support/eventually';
import type { Platform } from '../support/platform';
import { useWorkerPlatform } from '../support/shared-platform';
import { addPerson, addPersonWithCheapHash, addSession, Page, password } from './callers';

let platform: Platform;
let admin: Client;
/** A second process, which trusts the test as a proxy. */
let proxied: Client;
let anonymous: Page;

useWorkerPlatform((started) => (admin = (platform = started).client));
beforeAll(async () => {
  anonymous = new Page(admin);
  proxied = await platform.addCommand({ WAYPOST_TRUSTED_PROXIES: '127.0.0.1/32' });
});

const newPassword = 'an even better password';

it('signs in and out, and acts as the person in between', async () => {
  const { id, name } = await addPerson(admin, 'author');
  const answer = await anonymous.trySignIn(name.toUpperCase());
  const me = { id, kind: 'person', name, role: 'author', domains: null };
  expect([answer.status, answer.json]).toEqual([201, me]);
  const page = anonymous.withCookieOf(answer);
  expect(await new Page(proxied, `other=1; ${page.cookie}`).get('/v1/me')).toEqual(me);
  expect(await page.link({ url: 'https://example.com/' })).toMatchObject({ author: name, authorId: id });
  const stored = JSON.stringify(await platform.sql('select * from sessions'));
  expect(stored).toContain(id);
  expect(stored).not.toContain(page.cookie!.split('=')[1]);

  const out = await page.api('DELETE', '/v1/session');
  expect([out.status, out.headers['set-cookie']]).toEqual([204, [expect.stringMatching(/^waypost_session=;/)]]);
  await page.expect(401, 'GET', '/v1/me');
});

it('marks the cookie Secure only when a trusted proxy reports https', async () => {
  const { name } = await addPerson(admin, 'viewer');
  const https = { 'x-forwarded-proto': 'https' };
  const partsOf = async (page: Page) => {
    const [pair, ...attributes] = (await page.trySignIn(name)).headers['set-cookie']![0]!.split('; ');
    return [pair!.split('=')[0], ...attributes.sort()];
  };
  const plain = ['waypost_session', 'HttpOnly', 'Max-Age=1209600', 'Path=/v1', 'SameSite=Strict'];
  expect(await partsOf(new Page(admin, undefined, https))).toEqual(plain);
  expect(await partsOf(new Page(proxied))).toEqual(plain);
  const secure = ['__Host-waypost_session', 'HttpOnly', 'Max-Age=1209600', 'Path=/', 'SameSite=Strict', 'Secure'];
  expect(await partsOf(new Page(proxied, undefined, https))).toEqual(secure);

  const page = await new Page(proxied, undefined, https).signIn(name);
  await page.get('/v1/me');
  await page.expect(401, 'GET', '/v1/me', undefined, { cookie: page.cookie!.replace('__Host-', '') });
});

it('applies a new role at once, and ends the sessions of a removed person', async () => {
  const { path, page } = await addSession(admin, 'editor');
  await page.expect(404, 'DELETE', '/v1/tags/none');
  await proxied.expect(200, 'PATCH', path, { role: 'viewer' });
  await page.expect(403, 'DELETE', '/v1/tags/none');
  await proxied.expect(204, 'DELETE', path);
  await page.expect(401, 'GET', '/v1/me');
});

it('ends the sessions when an admin sets a password, even if their rows remain', async () => {
  const { id, name, path, page } = await addSession(admin, 'viewer');
  const [row] = await platform.sql('select * from sessions where person_id = $1', [id]);
  await proxied.expect(200, 'PATCH', path, { password: newPassword });
  await platform.sql('insert into sessions values ($1, $2, $3, $4)', Object.values(row));
  await page.expect(401, 'GET', '/v1/me');
  expect((await anonymous.trySignIn(name)).status).toBe(401);
  await anonymous.signIn(name, newPassword);
});

it("changes one's own password only with the current one, and ends the other sessions", async () => {
  const { name, path, page } = await addSession(admin, 'admin');
  const other = await anonymous.signIn(name);
  const change = { currentPassword: password, password: newPassword };
  const problem = await page.expect(422, 'POST', '/v1/me/password', { ...change, currentPassword: 'a guess' });
  expect(problem.field).toBe('currentPassword');
  await page.expect(422, 'PATCH', path, { password: newPassword });
  await admin.expect(403, 'POST', '/v1/me/password', change);

  const renewed = page.withCookieOf(await page.api('POST', '/v1/me/password', change));
  await renewed.get('/v1/me');
  for (const ended of [page, other]) await ended.expect(401, 'GET', '/v1/me');
  await anonymous.signIn(name, newPassword);
});

it('ends a session when its time is up, and clears it away', async () => {
  const { id, name, page } = await addSession(admin, 'viewer');
  await platform.sql(`update sessions set expires_at = expires_at - interval '335 hours' where person_id = $1`, [id]);
  await page.get('/v1/me');
  await platform.sql(`update sessions set expires_at = expires_at - interval '1 hour' where person_id = $1`, [id]);
  await page.expect(401, 'GET', '/v1/me');
  await anonymous.signIn(name);
  expect(await platform.sql('select from sessions where person_id = $1', [id])).toHaveLength(1);
});

it("ends a person's oldest session at their twenty-first", async () => {
  const { name } = await addPersonWithCheapHash(platform);
  const oldest = await anonymous.signIn(name);
  const next = await anonymous.signIn(name);
  for (let round = 0; round < 3; round++) await times(6, () => anonymous.signIn(name));
  await oldest.get('/v1/me');
  await anonymous.signIn(name);
  await oldest.expect(401, 'GET', '/v1/me');
  await next.get('/v1/me');
});

it('replaces the session of a browser that signs in again', async () => {
  const { name, page } = await addSession(admin, 'viewer');
  await page.signIn(name);
  await page.expect(401, 'GET', '/v1/me');
});

it("prefers a bearer key to the cookie, and ignores a proxy's Basic credentials", async () => {
  const { page } = await addSession(admin, 'viewer');
  const me = (authorization: string) => page.api('GET', '/v1/me', undefined, { authorization });
  expect((await me(`Bearer ${admin.target.key}`)).json.id).toBe('admin-key');
  for (const wrong of ['Bearer wrong', 'Bearer']) expect((await me(wrong)).status).toBe(401);
  expect((await me('Basic YTpi')).json.kind).toBe('person');
});

it.each(['waypost_session=%zz%00', 'waypost_session=', '=;;'])('takes the cookie %s for no session', async (cookie) => {
  await new Page(admin, cookie).expect(401, 'GET', '/v1/me');
});

describe('cross-site requests', () => {
  let session: Awaited<ReturnType<typeof addSession>>;
  beforeAll(async () => {
    session = await addSession(admin, 'editor');
  });

  it.each([
    { 'x-requested-with': undefined },
    { 'sec-fetch-site': 'cross-site' },
    { 'sec-fetch-site': 'same-site' },
    { origin: 'http://other.test' },
    { origin: 'null' },
    { origin: 'http://api.test:8080', host: 'api.test:8081' },
    { origin: 'http://other.test', 'x-forwarded-host': 'other.test' },
  ])('with %j can neither change anything nor sign in or out', async (headers) => {
    const { name, page } = session;
    await page.expect(403, 'POST', '/v1/links', { url: 'https://example.com/' }, headers);
    await page.expect(403, 'DELETE', '/v1/session', undefined, headers);
    const answer = await anonymous.trySignIn(name, password, headers);
    expect([answer.status, answer.headers['set-cookie']]).toEqual([403, undefined]);
    await page.get('/v1/me');
  });

  it.each([
    { 'sec-fetch-site': 'same-origin', origin: 'https://api.test' },
    { origin: 'http://api.test:8081', host: 'api.test:8081' },
    { origin: 'http://api.test', 'x-forwarded-host': 'api.test:80' },
  ])('are distinguished from same-origin requests, with %j', async (headers) => {
    await new Page(proxied, session.page.cookie).expect(404, 'DELETE', '/v1/tags/none', undefined, headers);
  });

  it('get no CORS permission to add the header', async () => {
    const preflight = { origin: 'http://other.test', 'access-control-request-method': 'POST' };
    const { status, headers } = await anonymous.api('OPTIONS', '/v1/links', undefined, preflight);
    expect(status).toBe(404);
    expect(Object.keys(headers).filter((name) => name.startsWith('access-control'))).toEqual([]);
  });
});
