import { createHash } from 'node:crypto';
import type { Client } from '../support/client';
import { eventually } from '../support/eventually';
import { type Headers, send } from '../support/http';
import type { Platform } from '../support/platform';
import { useWorkerPlatform } from '../support/shared-platform';
import { newSite } from '../support/sites';

let platform: Platform;
let client: Client;
let token: string;
useWorkerPlatform((started) => ({ client } = platform = started));

type Fields = Record<string, string>;
const path = '/yourls-api.php';
const addKey = (fields = {}) =>
  client.expect(201, 'POST', '/v1/api-keys', { name: 'blog', role: 'author', kind: 'yourls', ...fields });
const encoded = (fields: Fields) => new URLSearchParams({ signature: token, format: 'json', ...fields }).toString();
const get = (fields: Fields, headers: Headers = {}) =>
  send(client.target.apiPort, 'GET', `${path}?${encoded(fields)}`, headers);
const post = (body: string | Buffer, type = 'application/x-www-form-urlencoded', query = '') =>
  send(client.target.apiPort, 'POST', path + query, { 'content-type': type }, body);
const shorten = (fields: Fields) => post(encoded({ action: 'shorturl', ...fields }));
const digest = (algorithm: string, text: string) => createHash(algorithm).update(text).digest('hex');
const hoursAgo = (hours: number) => String(Math.round(Date.now() / 1000 - hours * 3600));

beforeAll(async () => (token = (await addKey()).secret));

describe('shorturl', () => {
  it('creates a link that works at once, and names it when the URL comes again', async () => {
    const url = 'https://example.com/first?a=1&b=2';
    const made = await shorten({ url, keyword: 'First', title: 'Größe' });
    const shorturl = `http://localhost:${client.target.visitorPort}/First`;
    const date = expect.stringMatching(/^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/);
    expect([made.status, made.headers['content-type']]).toEqual([200, 'application/json; charset=utf-8']);
    expect(made.json).toEqual({
      ...{ status: 'success', code: '', message: `${url} added to database`, errorCode: '', statusCode: '200' },
      ...{ url: { keyword: 'First', url, title: 'Größe', date, ip: '' }, title: 'Größe', shorturl },
    });
    await client.expectVisit('/First', 302, url);

    const again = await shorten({ url, keyword: 'second' });
    expect([again.status, again.json]).toMatchObject([400, { status: 'fail', code: 'error:url', shorturl }]);
    expect((await shorten({ url, format: 'JSON' })).text).toBe(shorturl);
  });

  it('gives racing clients one link', async () => {
    const answers = await Promise.all([1, 2, 3, 4].map(() => shorten({ url: 'https://example.com/yourls-race' })));
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 400, 400, 400]);
    expect(new Set(answers.map(({ json }) => json.shorturl)).size).toBe(1);
  });

  it.each<[Fields, string, string]>([
    [{ url: '' }, 'error:nourl', 'Missing or malformed URL'],
    [{ url: 'javascript:alert(1)' }, 'error:nourl', 'url: the scheme'],
    [{ keyword: 'first' }, 'error:keyword', 'Short URL first already exists'],
    [{ keyword: 'a b' }, 'error:keyword', 'key: cannot hold " "'],
    [{ title: 'a\0' }, 'error:request', 'title: must not hold a NUL'],
  ])('refuses %j', async (fields, code, message) => {
    const { status, json } = await shorten({ url: 'https://example.com/refused', ...fields });
    expect([status, json]).toMatchObject([400, { code, message: expect.stringContaining(message) }]);
  });

  it('takes a multipart form, and fields from the query beside it', async () => {
    const form = new FormData();
    form.set('url', 'https://example.com/parts');
    form.set('keyword', 'größe');
    const body = new Response(form);
    const query = `?${encoded({ action: 'shorturl', format: 'simple', keyword: 'overruled' })}`;
    const answer = await post(Buffer.from(await body.arrayBuffer()), body.headers.get('content-type')!, query);
    expect(answer.text).toMatch(/\/gr%C3%B6%C3%9Fe$/);
    expect((await get({ action: 'expand', shorturl: answer.text })).json.keyword).toBe('größe');
  });
});

describe('formats', () => {
  it('is XML unless asked otherwise, with text as text', async () => {
    await client.link({ key: 'xml', url: 'https://example.com/?a&b', title: '</title>\u0001' });
    const { headers, text } = await post(`signature=${token}&action=expand&shorturl=xml`);
    expect(headers['content-type']).toBe('application/xml; charset=utf-8');
    expect(text).toContain('<longurl>https://example.com/?a&amp;b</longurl><title>&lt;/title&gt;\uFFFD</title>');
  });

  it('calls back only a plain name, and otherwise does nothing', async () => {
    const good = await get({ action: 'version', format: 'jsonp', callback: 'app.show' });
    expect(good.headers['content-type']).toBe('application/javascript; charset=utf-8');
    expect(good.text).toMatch(/^app\.show\(\{"version":"[\d.]+","callback":"app.show"\}\)$/);

    const fields = { url: 'https://example.com/never', keyword: 'never', format: 'jsonp', callback: 'alert(1);x' };
    expect(await shorten(fields)).toMatchObject({ status: 400, json: { message: expect.stringMatching(/^callback/) } });
    expect((await shorten({ ...fields, signature: '' })).text).not.toContain('alert');
    expect((await get({ action: 'expand', shorturl: 'never' })).status).toBe(404);
  });

  it('names what is wrong with a request', async () => {
    const query = '?format=json';
    expect(await get({ action: 'constructor' })).toMatchObject({ status: 400, json: { errorCode: '400' } });
    expect(await post('{}', 'application/json', query)).toMatchObject({ status: 400, json: { errorCode: '400' } });
    expect((await post('x', 'multipart/form-data; boundary=b', query)).json.message).toContain('multipart form');
    expect((await get({ action: 'stats', limit: '-1' })).json.message).toMatch(/^limit: /);
    expect((await get({ action: 'expand', shorturl: 'a\0' })).status).toBe(404);
  });
});

it("lists and counts the links of the key's domain alone", async () => {
  const site = await newSite(client);
  const { secret: signature } = await addKey({ role: 'viewer', domains: [site.host] });
  for (const key of ['a', 'b', 'c']) await site.link({ key, url: `https://example.com/${key}` });
  await client.expect(204, 'DELETE', `/v1/links/${(await site.link({ key: 'x', url: 'https://example.com' })).id}`);
  await site.visit('/b');
  const ask = async (fields: Fields) => (await get({ signature, ...fields })).json;
  const listed = async (fields: Fields) =>
    Object.values<any>((await ask({ action: 'stats', ...fields })).links ?? {}).map(({ url }) => url.at(-1));

  await eventually(async () =>
    expect((await ask({ action: 'db-stats' }))['db-stats']).toEqual({ total_links: 3, total_clicks: 1 }),
  );
  expect((await ask({ action: 'url-stats', shorturl: 'b' })).link).toMatchObject({ title: null, clicks: 1 });
  expect(await listed({ filter: 'top', limit: '1' })).toEqual(['b']);
  expect(await listed({ filter: 'bottom', limit: '2' })).toEqual(['a', 'c']);
  expect(await listed({ filter: 'last', limit: '5', start: '1' })).toEqual(['b', 'a']);
  expect((await listed({ filter: 'rand', limit: '9999' })).sort()).toEqual(['a', 'b', 'c']);
  expect(await listed({})).toEqual([]);

  expect(await ask({ action: 'expand', shorturl: 'x' })).toMatchObject({ errorCode: '404' });
  expect(await ask({ action: 'expand', shorturl: 'http://localhost/First' })).toMatchObject({ errorCode: '404' });
  expect(await ask({ action: 'db-stats', domain: 'localhost' })).toMatchObject({ errorCode: '403' });
  expect(await ask({ action: 'shorturl', url: 'https://example.com/d' })).toMatchObject({ errorCode: '403' });
  expect((await get({ action: 'expand', shorturl: 'a' }, { host: site.host })).json.title).toBe(false);
});

describe('signatures', () => {
  const statusWith = async (fields: Fields) => (await get({ action: 'version', ...fields })).status;

  it.each(['md5', 'sha256', 'sha512'])('may be the %s of a timestamp and the token, in either order', async (hash) => {
    const [before, ahead] = [hoursAgo(11), hoursAgo(-11)];
    expect(await statusWith({ timestamp: before, signature: digest(hash, before + token) })).toBe(200);
    expect(await statusWith({ timestamp: ahead, signature: digest(hash, token + ahead), hash })).toBe(200);
    expect(await statusWith({ timestamp: ahead, signature: digest(hash, before + token) })).toBe(403);
  });

  it.each([13, -13])('are refused %i hours off', async (hours) => {
    const timestamp = hoursAgo(hours);
    expect(await statusWith({ timestamp, signature: digest('md5', timestamp + token) })).toBe(403);
  });

  it('come only from YOURLS keys, which open nothing else', async () => {
    expect((await get({ signature: '' })).json).toEqual({ message: 'Please log in', errorCode: '403', callback: '' });
    expect(await statusWith({ signature: client.target.key })).toBe(403);
    expect(await statusWith({ signature: (await addKey({ kind: undefined })).secret })).toBe(403);
    await client.as(token).expect(401, 'GET', '/v1/me');
  });

  it('end with their key, whose token is then deleted', async () => {
    const { id, kind, secret } = await addKey();
    const stored = () => platform.sql('select from secrets where value = $1', [secret]);
    expect([kind, await statusWith({ signature: secret }), await stored()]).toEqual(['yourls', 200, [{}]]);
    await client.expect(422, 'PATCH', `/v1/api-keys/${id}`, { kind: 'standard' });
    await client.expect(204, 'DELETE', `/v1/api-keys/${id}`);
    expect([await statusWith({ signature: secret }), await stored()]).toEqual([403, []]);
  });

  it('are in no event, list or log', async () => {
    const shown = JSON.stringify([
      await platform.sql('select * from events'),
      await client.get('/v1/api-keys?limit=1000'),
    ]);
    expect(shown).toContain('yourls');
    expect(shown + platform.logs('command')).not.toContain(token);
  });
});
