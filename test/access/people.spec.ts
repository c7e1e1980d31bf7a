import type { Client } from '../support/client';
import { times } from '../support/eventually';
import type { Platform } from '../support/platform';
import { useWorkerPlatform } from '../support/shared-platform';
import { addKey, addPerson, Page, password } from './callers';

let platform: Platform;
let admin: Client;
let second: Client;

useWorkerPlatform((started) => (admin = (platform = started).client));
beforeAll(async () => {
  second = await platform.addCommand();
});

const add = (name: string, client = admin) => client.api('POST', '/v1/people', { name, role: 'viewer', password });

it('adds, reads, changes and removes a person, and shows all of it to admins only', async () => {
  const { path, ...person } = await addPerson(admin, 'viewer');
  expect(Object.keys(person).sort()).toEqual(['createdAt', 'id', 'name', 'role', 'updatedAt', 'version']);
  expect(await admin.get(path)).toEqual(person);
  expect((await admin.get('/v1/people?limit=1000')).items).toContainEqual(person);
  const changes = { name: ' Grace ', role: 'editor', password: 'another long password' };
  expect(await admin.expect(200, 'PATCH', path, changes)).toMatchObject({ name: 'Grace', role: 'editor' });
  await admin.expect(412, 'DELETE', path, undefined, { 'if-match': '"1"' });
  await admin.expect(204, 'DELETE', path);
  await admin.expect(404, 'GET', path);

  const feed = `/v1/events?stream=person-${person.id}`;
  expect((await admin.get(feed)).items.map((event: any) => event.type)).toEqual([
    'PersonAdded',
    'PersonRenamed',
    'PersonRoleChanged',
    'PersonPasswordChanged',
    'PersonRemoved',
  ]);
  expect((await (await addKey(admin, 'editor')).client.get(feed)).items).toEqual([]);
});

it('keeps only the hash of the present password, outside the log', async () => {
  const hashes = async () => (await platform.sql('select value from secrets')).map((row) => row.value);
  const others = await hashes();
  const { id, path } = await addPerson(admin, 'viewer');
  await admin.expect(200, 'PATCH', path, { password: `${password} 2` });
  expect((await hashes()).filter((hash) => !others.includes(hash))).toEqual([expect.stringMatching(/^scrypt\$/)]);
  const log = JSON.stringify(await platform.sql('select * from events')) + platform.logs('command');
  expect(log).toContain(id);
  expect(log).not.toMatch(new RegExp(`scrypt|${password}`));
  await admin.expect(204, 'DELETE', path);
  expect((await hashes()).sort()).toEqual(others.sort());
});

it('gives a name to one person, however it is cased and however many ask', async () => {
  const answers = await times(4, (n) => add(['Zoë', 'ZOË', 'zoe\u0308', 'zoË'][n]!, n % 2 ? admin : second));
  expect(answers.map(({ status }) => status).sort()).toEqual([201, 409, 409, 409]);
  const { path } = await addPerson(admin, 'viewer');
  expect((await admin.expect(409, 'PATCH', path, { name: 'zoë' })).field).toBe('name');
});

it('frees a name when its person is renamed or removed, and not at any other change', async () => {
  const path = `/v1/people/${(await add('Lin')).json.id}`;
  await admin.expect(200, 'PATCH', path, { name: 'LIN', role: 'author' });
  expect((await add('lin')).status).toBe(409);
  await admin.expect(200, 'PATCH', path, { name: 'Linda' });
  await new Page(admin).signIn('linda');
  expect((await add('lin')).status).toBe(201);
  await admin.expect(204, 'DELETE', path);
  expect((await add('Linda')).status).toBe(201);
});

it('takes a name that grows a lot when it is folded', async () => {
  expect((await add('\ufdfa'.repeat(200))).status).toBe(201);
});

it('adds one person for a repeated Idempotency-Key', async () => {
  const post = () =>
    admin.expect(
      201,
      'POST',
      '/v1/people',
      { name: 'Once', role: 'viewer', password },
      { 'idempotency-key': 'one person' },
    );
  expect(await post()).toEqual(await post());
  await new Page(admin).signIn('Once');
});

it.each([
  ['password', { password: 'too short' }],
  ['password', { password: 'x'.repeat(1001) }],
  ['password', { password: null }],
  ['name', { name: 'two\nlines' }],
  ['role', { role: 'root' }],
  ['domains', { domains: ['a.test'] }],
])('names a bad %s', async (field, fields) => {
  const problem = await admin.expect(422, 'POST', '/v1/people', { name: 'Bad', role: 'viewer', password, ...fields });
  expect(problem.field).toBe(field);
});

it('keeps the last admin, even when all step down at the same moment', async () => {
  const listAdmins = async () =>
    (await admin.get('/v1/people?limit=1000')).items.filter((person: any) => person.role === 'admin');
  const earlier = await listAdmins();
  const admins = await times(4, () => addPerson(admin, 'admin'));
  for (const { id } of earlier) await admin.expect(204, 'DELETE', `/v1/people/${id}`);
  const answers = await times(4, (n) =>
    n < 2 ? admin.api('DELETE', admins[n]!.path) : second.api('PATCH', admins[n]!.path, { role: 'editor' }),
  );
  expect(answers.filter(({ status }) => status >= 300).map(({ status }) => status)).toEqual([409]);

  const left = await listAdmins();
  expect(left).toHaveLength(1);
  const path = `/v1/people/${left[0].id}`;
  await admin.expect(409, 'DELETE', path);
  await admin.expect(409, 'PATCH', path, { role: 'viewer' });
  await admin.expect(200, 'PATCH', path, { name: 'Still admin' });
});
