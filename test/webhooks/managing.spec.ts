import { addKey } from '../access/callers';
import { routeTable } from '../access/route-table';
import { eventually, times } from '../support/eventually';
import { url, useWebhookFixture } from './webhook-fixture';

const fixture = useWebhookFixture();
const valid = () => ({ url: `http://127.0.0.1:${fixture.site.port}/`, events: ['LinkPurged'] });

it('shows the secret once, and keeps it and the path of the URL out of the log', async () => {
  const fields = { ...valid(), url: `${valid().url}t0ken` };
  const create = () => fixture.client.expect(201, 'POST', '/v1/webhooks', fields, { 'idempotency-key': 'one webhook' });
  const { secret, ...view } = await create();
  expect(secret).toMatch(/^whsec_[\w+/]{43}=$/);
  expect(view).toMatchObject({ ...fields, state: 'active', backlog: 0, maxBacklog: 100_000, version: 1 });
  expect(await create()).toMatchObject({ id: view.id, secret: null });
  expect(await fixture.client.get('/v1/webhooks')).toEqual({ items: [view], next: null });

  const log = JSON.stringify(await fixture.platform.sql('select * from events'));
  expect(log).toContain('WebhookCreated');
  expect(log).not.toMatch(/whsec_|t0ken/);
});

it('changes only what differs, honours If-Match, and clears with null', async () => {
  const { path, created } = await fixture.addHook({ description: 'mine', maxBacklog: 7 });
  const same = { url: created.url, events: ['LinkCreated', 'LinkCreated'] };
  expect(await fixture.client.expect(200, 'PATCH', path, same)).toMatchObject({ version: 1 });
  await fixture.client.expect(412, 'PATCH', path, { maxBacklog: 8 }, { 'if-match': '"9"' });
  const changed = await fixture.client.api(
    'PATCH',
    path,
    { description: null, maxBacklog: null },
    { 'if-match': '"1"' },
  );
  expect(changed.json).toMatchObject({ description: null, maxBacklog: 100_000, url: created.url });
  expect(changed.headers.etag).toBe('"2"');
});

it('erases the secrets and deliveries of a deleted webhook, and of no other', async () => {
  const [hook, other] = [await fixture.addHook(), await fixture.addHook()];
  await hook.post('rotate-secret', {});
  await fixture.client.link({ url });
  await hook.expectStates(['delivered']);
  const rowsOf = ({ created }: typeof hook) =>
    fixture.platform.sql(
      `select id from secrets where strpos(id, $1) > 0 union all select id from webhook_deliveries where webhook_id = $1`,
      [created.id],
    );
  expect(await rowsOf(hook)).toHaveLength(4);
  await fixture.client.expect(204, 'DELETE', hook.path);
  await fixture.client.expect(404, 'GET', `${hook.path}/deliveries`);
  await eventually(async () => expect(await rowsOf(hook)).toEqual([]));
  expect(await rowsOf(other)).toHaveLength(3);
});

it.each([
  [{ url: 'example.com' }, 'url'],
  [{ url: 'ftp://example.com/' }, 'url'],
  [{ url: null }, 'url'],
  [{ events: [] }, 'events'],
  [{ events: 'clicks' }, 'events'],
  [{ events: null }, 'events'],
  [{ events: ['clicks', 'LinkMade'] }, 'events.1'],
  [{ description: 'a\0b' }, 'description'],
  [{ maxBacklog: 0 }, 'maxBacklog'],
  [{ secret: 'mine' }, 'secret'],
])('refuses %j, names the field and stores nothing', async (fields, field) => {
  const { path } = await fixture.addHook();
  const { position } = await fixture.client.get('/v1/system');
  expect(await fixture.client.expect(422, 'POST', '/v1/webhooks', { ...valid(), ...fields })).toMatchObject({ field });
  expect(await fixture.client.expect(422, 'PATCH', path, fields)).toMatchObject({ field });
  expect(await fixture.client.get('/v1/system')).toMatchObject({ position });
});

it('answers 404 or 422 to ids and cursors that name nothing', async () => {
  const { path } = await fixture.addHook();
  await fixture.client.expect(404, 'GET', '/v1/webhooks/%00');
  await fixture.client.expect(404, 'POST', '/v1/webhooks/none/rotate-secret', {});
  await fixture.client.expect(404, 'GET', `${path}/deliveries/%00`);
  await fixture.client.expect(404, 'POST', `${path}/deliveries/none/redeliver`);
  await fixture.client.expect(
    422,
    'GET',
    `${path}/deliveries?cursor=${Buffer.from('"\\u0000"').toString('base64url')}`,
  );
});

it('shows nothing of webhooks to an admin of some domains, or to an editor', async () => {
  const { created } = await fixture.addHook();
  const [limited, editor] = [
    await addKey(fixture.client, 'admin', ['localhost']),
    await addKey(fixture.client, 'editor'),
  ];
  const routes = Object.keys(routeTable).filter((route) => route.includes('/v1/webhooks'));
  expect(routes).not.toEqual([]);
  for (const route of routes) {
    const [method, path] = route.replace(/\{\w+\}/g, created.id).split(' ');
    await limited.client.expect(403, method!, path!);
  }
  const feed = `/v1/events?stream=webhook-${created.id}`;
  expect((await fixture.client.get(feed)).items).toHaveLength(1);
  for (const { client } of [limited, editor]) expect((await client.get(feed)).items).toEqual([]);
});

it('makes no more webhooks than the limit, however many race, and frees a deleted one’s place', async () => {
  const answers = await times(110, () => fixture.client.api('POST', '/v1/webhooks', valid()));
  const made = answers.filter((answer) => answer.status === 201);
  expect([made.length, answers.filter((answer) => answer.status === 409).length]).toEqual([100, 10]);
  await fixture.client.expect(204, 'DELETE', `/v1/webhooks/${made[0]!.json.id}`);
  await fixture.client.expect(201, 'POST', '/v1/webhooks', valid());
});
