import { spawn } from 'node:child_process';
import { createHmac } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { join } from 'node:path';
import { webhookLimits } from '../../apps/projector/src/limits';
import { webhookDeliveryLimits } from '../../libs/domain/src/policies/limits';
import { feed, madeClick } from '../clicks/made-clicks';
import type { Seen } from '../jobs/site';
import { eventually } from '../support/eventually';
import { send } from '../support/http';
import { freePort } from '../support/ports';
import { trackProcess } from '../support/run-folder';
import { projectRoot } from '../support/scratch';
import { delivered, url, useWebhookFixture } from './webhook-fixture';

const fixture = useWebhookFixture();

function signatureBy(secret: string, { headers, body }: Seen): string {
  const hmac = createHmac('sha256', Buffer.from(secret.slice('whsec_'.length), 'base64'));
  return `v1,${hmac.update([headers['webhook-id'], headers['webhook-timestamp'], body].join('.')).digest('base64')}`;
}

it('sends a signed event of a chosen type, just as the audit feed shows it', async () => {
  const hook = await fixture.addHook({ events: ['DestinationChanged'] });
  const link = await fixture.client.link({ url });
  await fixture.client.expect(200, 'PATCH', `/v1/links/${link.id}`, { url: `${url}new` });
  const [delivery] = await hook.expectStates(delivered(1));

  const { items } = await fixture.client.get(`/v1/events?stream=link-${link.id}&type=DestinationChanged`);
  expect(hook.bodies()).toEqual(items);
  expect(delivery).toMatchObject({ id: hook.ids()[0], eventId: items[0].id, attempts: [{ status: 204, error: null }] });
  expect(hook.seen()[0]!.headers['webhook-signature']).toBe(signatureBy(hook.created.secret, hook.seen()[0]!));
});

it('sends what happened while it took that type, even if the projector reads it all later', async () => {
  const create = (key: string) => fixture.client.expect(202, 'POST', '/v1/links', { url, key });
  await fixture.platform.kill('projector');
  await create('before');
  const hook = await fixture.addHook();
  await create('during');
  await fixture.client.expect(200, 'PATCH', hook.path, { events: ['LinkPurged'] });
  await create('after');
  await fixture.platform.start('projector');
  await hook.expectStates(delivered(1));
  expect(hook.bodies().map((body) => body.data.key)).toEqual(['during']);
});

it('sends each later click once, in batches, in the public shape', async () => {
  const link = await fixture.client.link({ url, key: 'clicked' });
  const earlier = madeClick(link.id, Date.now() - 1000);
  await feed(fixture.platform, [earlier]);
  const hook = await fixture.addHook({ events: ['clicks'] });
  const later = Array(600).fill(madeClick(link.id, Date.now()));
  await feed(fixture.platform, [...later.slice(0, 5), earlier, ...later.slice(5), earlier, ...later]);
  const log = await hook.expectStates(delivered(3));
  expect(log.map((delivery) => delivery.clicks)).toEqual([200, 500, 500]);
  const clicks = hook.bodies().flatMap((body) => body.data.clicks);
  expect([clicks.length, new Set(clicks.map((click) => click.id)).size]).toEqual([1200, 1200]);
  expect(clicks.filter((click) => click.at < hook.created.createdAt)).toEqual([]);

  await fixture.client.visit('/clicked');
  const [newest] = await hook.expectStates(delivered(4));
  const { items } = await fixture.client.get('/v1/clicks?limit=1&sort=newest');
  const data = { clicks: [{ ...items[0], position: undefined }] };
  expect(hook.bodies()[3]).toEqual({ id: newest.id, type: 'clicks', at: newest.createdAt, data });

  await hook.post(`deliveries/${log[0].id}/redeliver`);
  await eventually(() => expect(hook.seen()).toHaveLength(5));
  expect(hook.seen()[4]!.body).toBe(hook.seen()[hook.ids().indexOf(log[0].id)]!.body);
});

it('skips a batch whose clicks are no longer stored', async () => {
  const hook = await fixture.addHook({ events: ['clicks'] });
  await hook.post('pause');
  await feed(fixture.platform, [madeClick('dropped', Date.now())]);
  await hook.expectStates(['pending']);
  await fixture.platform.sql(`delete from clicks where link_id = 'dropped'`);
  await feed(fixture.platform, [madeClick('kept', Date.now())]);
  await hook.post('resume');
  await hook.expectStates(['delivered', 'skipped']);
  await hook.expectView({ backlog: 0, skipped: 1 });
  expect(hook.bodies()).toMatchObject([{ data: { clicks: [{ linkId: 'kept' }] } }]);
});

it('signs with both secrets during an overlap, and with the new one alone without it', async () => {
  const hook = await fixture.addHook();
  const second = await hook.post('rotate-secret', {});
  await fixture.client.link({ url });
  await hook.expectStates(delivered(1));
  const third = await hook.post('rotate-secret', { overlapSeconds: 0 });
  await fixture.client.link({ url });
  await hook.expectStates(delivered(2));

  const [during, after] = hook.seen() as [Seen, Seen];
  const both = [second, hook.created].map(({ secret }) => signatureBy(secret, during));
  expect(during.headers['webhook-signature']).toBe(both.join(' '));
  expect(after.headers['webhook-signature']).toBe(signatureBy(third.secret, after));
});

it('redelivers under the same id, once for each idempotency key', async () => {
  const hook = await fixture.addHook();
  await fixture.client.link({ url });
  const [{ id }] = await hook.expectStates(delivered(1));
  const again = () =>
    fixture.client.expect(200, 'POST', `${hook.path}/deliveries/${id}/redeliver`, undefined, {
      'idempotency-key': 'redeliver',
    });
  expect(await again()).toMatchObject({ state: 'pending' });
  await hook.expectStates(delivered(1));
  expect(await again()).toMatchObject({ state: 'delivered', attempts: [{ status: 204 }, { status: 204 }] });
  expect(hook.ids()).toEqual([id, id]);
  await hook.expectView({ backlog: 0 });
});

it('keeps the latest thousand successes in the log, and pages through them', async () => {
  const hook = await fixture.addHook();
  await fixture.addLinks(1000);
  await fixture.addLinks(20);
  await eventually(() => expect(hook.seen()).toHaveLength(1020), 90_000);
  await hook.expectView({ backlog: 0 });
  const first = await fixture.client.get(`${hook.path}/deliveries?limit=600`);
  const second = await fixture.client.get(`${hook.path}/deliveries?limit=600&cursor=${first.next}`);
  const ids = [...first.items, ...second.items].map((delivery) => delivery.id);
  expect([ids, second.next]).toEqual([hook.ids().sort().reverse().slice(0, 1000), null]);
});

it('is accepted by the receiver in the docs, which refuses a changed body', async () => {
  const source = /```js\n(.*?)```/s.exec(readFileSync(join(projectRoot, 'docs', 'webhooks.md'), 'utf8'))![1]!;
  const [port, hook] = [await freePort(), await fixture.addHook()];
  await fixture.client.link({ url, title: 'Grüße 🌍' });
  const [{ id }] = await hook.expectStates(delivered(1));
  const env = { WEBHOOK_SECRET: hook.created.secret, PORT: String(port) };
  const receiver = spawn(process.execPath, ['--input-type=module', '-e', source], { cwd: projectRoot, env });
  trackProcess(receiver.pid);
  let printed = '';
  receiver.stdout.on('data', (chunk) => (printed += String(chunk)));
  try {
    const { headers, body } = hook.seen()[0]!;
    const forged = await eventually(() => send(port, 'POST', '/', headers, body.replace('Link', 'Lank')));
    expect(forged.status).toBe(401);
    await fixture.client.expect(200, 'PATCH', hook.path, { url: `http://127.0.0.1:${port}/` });
    await hook.post(`deliveries/${id}/redeliver`);
    await eventually(() => expect(printed).toBe(`${id} LinkCreated\n`));
  } finally {
    receiver.kill();
  }
});

it('sends the stated number of requests at once, and the next when all have ended', async () => {
  const max = webhookDeliveryLimits.concurrentRequests;
  const held: ServerResponse[] = [];
  const hook = await fixture.addHook({}, (response) => held.push(response));
  await hook.post('pause');
  await fixture.addLinks(max + 1);
  await hook.expectView({ backlog: max + 1 });
  await hook.post('resume');
  await eventually(() => expect(held.length).toBeGreaterThanOrEqual(max));
  for (const response of held.slice(1)) response.end();
  const untouched = 'select from webhook_deliveries where webhook_id = $1 and lease is null and attempts = $2';
  expect(await fixture.platform.sql(untouched, [hook.created.id, '[]'])).toHaveLength(1);
  hook.answer((response) => response.end());
  held[0]!.end();
  await hook.expectStates(delivered(max + 1));
});

it('keeps the latest attempts of a delivery', async () => {
  const max = webhookLimits.loggedAttempts;
  const hook = await fixture.addHook();
  await fixture.client.link({ url });
  const [{ id, attempts }] = await hook.expectStates(delivered(1));
  const earlier = Array.from({ length: max }, (_, n) => ({ ...attempts[0], status: 500 + n }));
  await fixture.platform.sql('update webhook_deliveries set attempts = $2 where id = $1', [
    id,
    JSON.stringify(earlier),
  ]);
  await hook.post(`deliveries/${id}/redeliver`);
  expect(await hook.expectStates(delivered(1))).toMatchObject([{ attempts: [...earlier.slice(1), { status: 204 }] }]);
});
