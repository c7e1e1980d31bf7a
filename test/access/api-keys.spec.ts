import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import type { Client } from '../support/client';
import { times } from '../support/eventually';
import type { Platform } from '../support/platform';
import { useWorkerPlatform } from '../support/shared-platform';
import { addKey, addPerson } from './callers';

let platform: Platform;
let admin: Client;
let second: Client;

useWorkerPlatform((started) => (admin = (platform = started).client));
beforeAll(async () => {
  second = await platform.addCommand();
  for (const host of ['a.test', 'b.test']) await admin.expect(201, 'POST', '/v1/domains', { host });
});

const head = async () => (await admin.get('/v1/system')).position as number;

/** Sends the head of a POST, and leaves its body to the test. */
function beginPost(path: string, key: string, length: number) {
  const headers = {
    authorization: `Bearer ${key}`,
    'content-type': 'application/json',
    'content-length': length,
    expect: '100-continue',
  };
  const outgoing = request({ host: '127.0.0.1', port: admin.target.apiPort, method: 'POST', path, headers });
  const status = once(outgoing, 'response').then(([response]) => {
    outgoing.destroy();
    return (response as IncomingMessage).statusCode;
  });
  return { outgoing, status, continued: once(outgoing, 'continue') };
}

it('shows a secret once, and keeps only its hash, outside the log', async () => {
  const { client, path, secret, ...view } = await addKey(admin, 'author', ['B.test', 'a.test', 'b.test']);
  expect(view).toMatchObject({ role: 'author', domains: ['a.test', 'b.test'], version: 1 });
  expect(await admin.get(path)).toEqual(view);
  expect((await admin.get('/v1/api-keys?limit=1000')).items).toContainEqual(view);
  const { id, name, role, domains } = view;
  expect(await client.get('/v1/me')).toEqual({ id, kind: 'api-key', name, role, domains });

  const hash = createHash('sha256').update(secret).digest('base64url');
  const log = JSON.stringify(await platform.sql('select * from events'));
  const rest = JSON.stringify(await platform.sql('select c::text from claims c union select s::text from secrets s'));
  expect(rest).toContain(hash);
  expect(log).toContain(id);
  expect(log).not.toContain(hash);
  expect(log + rest + platform.logs('command')).not.toContain(secret);
  await admin.as(hash).expect(401, 'GET', '/v1/me');
});

it('makes one key of a repeated Idempotency-Key, and says that the secret is not shown again', async () => {
  const headers = { 'idempotency-key': 'one key' };
  const fields = { name: 'repeated', role: 'viewer' };
  const answers = await times(6, (n) => (n % 2 ? admin : second).expect(201, 'POST', '/v1/api-keys', fields, headers));
  answers.push(await admin.expect(201, 'POST', '/v1/api-keys', fields, headers));

  const shown = answers.filter(({ secret }) => secret !== null);
  expect(shown).toHaveLength(1);
  expect((await admin.as(shown[0].secret).get('/v1/me')).id).toBe(shown[0].id);
  for (const repeat of answers.filter(({ secret }) => secret === null)) {
    expect(repeat).toMatchObject({ id: shown[0].id, warnings: [expect.stringContaining('not shown again')] });
  }
  expect((await admin.get('/v1/api-keys?limit=1000')).items.filter((key: any) => key.name === 'repeated')).toHaveLength(
    1,
  );
  await admin.expect(422, 'POST', '/v1/api-keys', { ...fields, role: 'admin' }, headers);
});

it('applies a new role and a revocation at once, on every process', async () => {
  const key = await addKey(admin, 'admin');
  const elsewhere = second.as(key.secret);
  const claims = () => platform.sql('select from claims where stream = $1', [`apikey-${key.id}`]);
  expect(await claims()).not.toEqual([]);
  await elsewhere.get('/v1/people');
  await admin.expect(200, 'PATCH', key.path, { role: 'viewer' });
  await elsewhere.expect(403, 'GET', '/v1/people');
  await admin.expect(204, 'DELETE', key.path);
  await elsewhere.expect(401, 'GET', '/v1/me');
  for (const method of ['GET', 'DELETE']) await admin.expect(404, method, key.path);
  await admin.expect(404, 'PATCH', key.path, { role: 'admin' });
  expect(await claims()).toEqual([]);

  const { items } = await admin.get(`/v1/events?stream=apikey-${key.id}`);
  expect(items.map((event: any) => event.type)).toEqual(['ApiKeyCreated', 'ApiKeyChanged', 'ApiKeyRevoked']);
});

it('refuses a request whose body arrives after its key was revoked', async () => {
  const key = await addKey(admin, 'admin');
  const body = JSON.stringify({ name: 'late', role: 'admin' });
  const post = beginPost('/v1/api-keys', key.secret, body.length);
  await post.continued;
  await key.client.get('/v1/me');
  await admin.expect(204, 'DELETE', key.path);
  post.outgoing.end(body);
  expect(await post.status).toBe(401);
});

it('refuses a caller without waiting for the body', async () => {
  const { secret } = await addKey(admin, 'viewer');
  expect(await beginPost('/v1/links/bulk', 'unknown', 10_000_000).status).toBe(401);
  expect(await beginPost('/v1/links/bulk', secret, 10_000_000).status).toBe(403);
});

it('honours If-Match, and takes null domains to mean all', async () => {
  const { path } = await addKey(admin, 'viewer', ['a.test']);
  const changed = await admin.api('PATCH', path, { domains: null }, { 'if-match': '"1"' });
  expect([changed.json.domains, changed.headers.etag]).toEqual([null, '"2"']);
  await admin.expect(412, 'PATCH', path, { name: 'stale' }, { 'if-match': '"1"' });
  await admin.expect(412, 'DELETE', path, undefined, { 'if-match': '"1"' });
});

it('pages through the keys', async () => {
  await times(3, () => addKey(admin, 'viewer'));
  const first = await admin.get('/v1/api-keys?limit=2');
  const rest = await admin.get(`/v1/api-keys?limit=1000&cursor=${first.next}`);
  expect([...first.items, ...rest.items]).toEqual((await admin.get('/v1/api-keys?limit=1000')).items);
});

it.each([
  ['name', { name: ' ' }],
  ['name', { name: 'a\0' }],
  ['role', { role: 'owner' }],
  ['role', { role: undefined }],
  ['domains', { domains: [] }],
  ['domains.1', { domains: ['a.test', 'unknown.test'] }],
  ['domains.0', { domains: ['https://a.test/'] }],
  ['secret', { secret: 'chosen' }],
])('names %s as the fault in %j, and stores nothing', async (field, fields) => {
  const before = await head();
  const problem = await admin.expect(422, 'POST', '/v1/api-keys', { name: 'ci', role: 'viewer', ...fields });
  expect([problem.field, await head()]).toEqual([field, before]);
});

it('answers 404 for an id that PostgreSQL could not hold', async () => {
  for (const method of ['GET', 'DELETE']) await admin.expect(404, method, '/v1/api-keys/%00');
});

describe('an admin key limited to one domain', () => {
  it('cannot give any key a wider scope than its own', async () => {
    const own = await addKey(admin, 'admin', ['a.test']);
    const child = await addKey(own.client, 'admin', ['a.test']);
    const before = await head();
    for (const domains of [null, ['b.test'], ['a.test', 'b.test'], ['localhost'], ['unknown.test']]) {
      await own.client.expect(403, 'POST', '/v1/api-keys', { name: 'wider', role: 'viewer', domains });
      for (const { path } of [own, child]) await own.client.expect(403, 'PATCH', path, { domains });
    }
    await own.client.expect(403, 'POST', '/v1/api-keys', { name: 'wider', role: 'viewer' });
    expect(await head()).toBe(before);
    await own.client.expect(204, 'DELETE', child.path);
  });

  it('neither sees nor touches the keys with a wider scope', async () => {
    const own = await addKey(admin, 'admin', ['a.test']);
    const listed = async () => (await own.client.get('/v1/api-keys?limit=1000')).items.map((key: any) => key.id);
    expect(await listed()).toContain(own.id);
    for (const domains of [undefined, ['b.test'], ['a.test', 'b.test']]) {
      const { id, path } = await addKey(admin, 'viewer', domains);
      expect(await listed()).not.toContain(id);
      for (const method of ['GET', 'DELETE']) await own.client.expect(403, method, path);
      await own.client.expect(403, 'PATCH', path, { domains: ['a.test'] });
    }
  });

  it('cannot manage people, whose scope is every domain', async () => {
    const { client } = await addKey(admin, 'admin', ['a.test']);
    const { path } = await addPerson(admin, 'viewer');
    const password = 'a password of its choice';
    await client.expect(403, 'POST', '/v1/people', { name: 'Eve', role: 'viewer', password });
    await client.expect(403, 'PATCH', path, { password });
    await client.expect(403, 'GET', '/v1/people');
    for (const method of ['GET', 'DELETE']) await client.expect(403, method, path);
  });
});

it('makes keys and people while the projector is down', async () => {
  await platform.kill('projector');
  await addPerson(admin, 'viewer');
  const { client } = await addKey(admin, 'viewer');
  expect((await client.get('/v1/me')).role).toBe('viewer');
});

it('answers 503, not 401, to a key that cannot be looked up', async () => {
  const { client } = await addKey(admin, 'viewer');
  await platform.kill('postgres', 'SIGTERM');
  expect((await client.expect(503, 'GET', '/v1/me')).code).toBe('unavailable');
});
