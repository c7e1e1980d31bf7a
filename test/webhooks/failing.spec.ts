import type { ServerResponse } from 'node:http';
import { webhookLimits } from '../../apps/projector/src/limits';
import { webhookDeliveryLimits } from '../../libs/domain/src/policies/limits';
import { startSite, status } from '../jobs/site';
import { eventually, times } from '../support/eventually';
import { delivered, never, url, useWebhookFixture } from './webhook-fixture';

const fixture = useWebhookFixture();

type Hook = Awaited<ReturnType<typeof fixture.addHook>>;

function firstAttempt(hook: Hook): Promise<any> {
  return eventually(async () => {
    const [delivery] = await hook.log();
    expect(delivery?.attempts[0]).toBeDefined();
    return delivery;
  });
}

it('retries with the same id and body, and forgets the failure after a success', async () => {
  const hook = await fixture.addHook({}, status(500));
  await fixture.client.link({ url });
  await hook.expectView({ failingSince: expect.any(String), backlog: 1 });
  hook.answer(status(200));
  const [{ id, attempts }] = await hook.expectStates(delivered(1), 60_000);
  expect([attempts[0].status, attempts.at(-1).status]).toEqual([500, 200]);
  expect(new Set(hook.ids())).toEqual(new Set([id]));
  expect(new Set(hook.seen().map((request) => request.body)).size).toBe(1);
  await hook.expectView({ failingSince: null, backlog: 0 });
});

it('follows no redirect, and connects to no private address that is not allowed', async () => {
  const unlisted = await startSite('127.0.0.2');
  try {
    const moved = await fixture.addHook({}, status(307, { location: fixture.site.serve('/moved', status(204)) }));
    const refused = await fixture.addHook({ url: unlisted.serve('/', status(204)) });
    await fixture.client.link({ url });
    expect((await firstAttempt(moved)).attempts[0].error).toMatch(/redirects are not followed/);
    expect((await firstAttempt(refused)).attempts[0].error).toMatch(/WAYPOST_OUTBOUND_ALLOW/);
    expect([fixture.site.seen('/moved'), unlisted.connections()]).toEqual([[], 0]);
  } finally {
    unlisted.stop();
  }
});

it('waits as Retry-After asks, until the URL is changed', async () => {
  const hook = await fixture.addHook({}, status(429, { 'retry-after': '1800' }));
  await fixture.client.link({ url });
  const { nextAttemptAt, attempts } = await firstAttempt(hook);
  expect(Date.parse(nextAttemptAt) - Date.parse(attempts[0].at)).toBeGreaterThanOrEqual(1_800_000);
  await fixture.client.expect(200, 'PATCH', hook.path, { url: fixture.site.serve('/roomy', status(204)) });
  await hook.expectStates(delivered(1));
  expect(fixture.site.seen('/roomy')).toHaveLength(1);
});

it('gives a delivery up after its last attempt, and sends it again when asked', async () => {
  const hook = await fixture.addHook({}, status(400));
  await hook.post('pause');
  await fixture.client.link({ url });
  const [{ id }] = await hook.expectStates(['pending']);
  await fixture.platform.sql('update webhook_deliveries set failures = 10 where id = $1', [id]);
  await hook.post('resume');
  await hook.expectStates(['failed']);
  await hook.expectView({ backlog: 0, state: 'active' });
  hook.answer(status(204));
  await hook.post(`deliveries/${id}/redeliver`);
  await hook.expectStates(delivered(1));
  expect(hook.ids()).toEqual([id, id]);
});

it('pauses after a day of failure, tells another webhook, and loses nothing', async () => {
  const [hook, alarm] = [await fixture.addHook({}, status(500)), await fixture.addHook({ events: ['WebhookPaused'] })];
  await fixture.addLinks(5);
  await hook.expectView({ failingSince: expect.any(String), state: 'active' });
  await fixture.platform.sql(`update webhooks set failing_since = now() - interval '1 day' where id = $1`, [
    hook.created.id,
  ]);
  await alarm.expectStates(delivered(1), 60_000);
  expect(alarm.bodies()).toMatchObject([{ stream: `webhook-${hook.created.id}`, actorId: 'system' }]);
  await fixture.client.link({ url });
  await hook.expectView({ state: 'paused', pauseReason: 'failing', backlog: 6 });
  hook.answer(status(204));
  await hook.post('resume');
  await hook.expectStates(delivered(6));
});

it('pauses at once when the endpoint is gone', async () => {
  const hook = await fixture.addHook({}, status(410));
  await fixture.client.link({ url });
  await hook.expectView({ state: 'paused', pauseReason: 'gone', backlog: 1 });
  expect((await firstAttempt(hook)).attempts[0].status).toBe(410);
});

it('skips what a full backlog cannot hold, shows it, and can send it later', async () => {
  const hook = await fixture.addHook({ maxBacklog: 2 });
  await hook.post('pause');
  await fixture.addLinks(1000);
  await fixture.addLinks(10);
  await hook.expectView({ backlog: 2, skipped: 1008, lastSkippedAt: expect.any(String) });
  const { items, next } = await fixture.client.get(`${hook.path}/deliveries?state=skipped&limit=1000`);
  expect([items.length, next, hook.seen()]).toEqual([1000, null, []]);
  await fixture.client.expect(409, 'POST', `${hook.path}/deliveries/${items[0].id}/redeliver`);
  await hook.post('resume');
  await hook.expectView({ backlog: 0 });
  await hook.post(`deliveries/${items[0].id}/redeliver`);
  await eventually(() => expect(hook.bodies()[2]?.id).toBe(items[0].eventId));
});

it.each(['failed', 'skipped'])('keeps only the latest %s deliveries in the log', async (state) => {
  const max = webhookLimits.loggedDeliveries;
  const hook = await fixture.addHook({ maxBacklog: 1 }, status(400));
  const { id } = hook.created;
  await hook.post('pause');
  await fixture.client.link({ url });
  await hook.expectStates(['pending']);
  await fixture.platform.sql(
    `insert into webhook_deliveries (webhook_id, id, type, first_position, last_position, size, state, finished_at)
     select $1, 'old' || n, 'LinkCreated', 1, 1, 1, $2, now() - n * interval '1 s' from generate_series(1, $3) n`,
    [id, state, max],
  );

  // The backlog is full, so a new delivery is skipped. The pending one fails for good at its last attempt.
  if (state === 'skipped') await fixture.client.link({ url });
  else {
    const failures = webhookDeliveryLimits.retryDelaysMs.length;
    await fixture.platform.sql('update webhook_deliveries set failures = $2 where webhook_id = $1', [id, failures]);
    await hook.post('resume');
  }
  const oldestFirst = 'select id from webhook_deliveries where webhook_id = $1 and state = $2 order by finished_at';
  await eventually(async () => {
    const kept = await fixture.platform.sql(oldestFirst, [id, state]);
    expect([kept.length, kept[0].id]).toEqual([max, `old${max - 1}`]);
  });
});

it('only probes a dead endpoint, and sends the rest when it is back', async () => {
  const hook = await fixture.addHook({}, status(500));
  await fixture.addLinks(200);
  await eventually(() => expect(hook.seen().length).toBeGreaterThan(25), 60_000);
  expect(hook.seen().length).toBeLessThan(100);
  hook.answer(status(204));
  await hook.expectStates(delivered(200), 90_000);
});

it('delivers to one endpoint while all the others hang', async () => {
  const hanging: ServerResponse[] = [];
  await times(99, () => fixture.addHook({ events: ['DomainCreated'] }, (response) => hanging.push(response)));
  const healthy = await fixture.addHook();
  await fixture.client.expect(201, 'POST', '/v1/domains', { host: 'hang.example' });
  const open = () => hanging.filter((response) => !response.closed).length;
  await eventually(() => expect(open()).toBe(99), 60_000);
  let openAtArrival = 0;
  healthy.answer((response) => {
    openAtArrival = open();
    response.end();
  });
  await fixture.client.link({ url });
  await healthy.expectStates(delivered(1));
  expect(openAtArrival).toBe(99);
});

it('fails an attempt that gets no answer in time', async () => {
  const hook = await fixture.addHook({}, never);
  await fixture.client.link({ url });
  await eventually(async () => {
    expect((await hook.log())[0].attempts[0]).toMatchObject({ status: null, error: 'No complete answer came in time' });
  }, 60_000);
  // A timer counts from the start of its event loop iteration, which may be a little earlier.
  expect((await hook.log())[0].attempts[0].durationMs).toBeGreaterThan(0.9 * webhookLimits.timeoutMs);
});
