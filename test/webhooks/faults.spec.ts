import { webhookLimits } from '../../apps/projector/src/limits';
import { feed, madeClick } from '../clicks/made-clicks';
import { status } from '../jobs/site';
import { eventually } from '../support/eventually';
import { delivered, never, url, useWebhookFixture } from './webhook-fixture';

const fixture = useWebhookFixture({ ownPlatform: true });

it('sends nothing again when the routes are rebuilt, or the log is read from zero', async () => {
  const hook = await fixture.addHook();
  await fixture.addLinks(3);
  await hook.expectStates(delivered(3));
  await fixture.client.expect(202, 'POST', '/v1/system/rebuild');
  await fixture.platform.sql('update checkpoints set position = 0');
  await fixture.addLinks(1);
  await hook.expectStates(delivered(4));
  expect(hook.seen()).toHaveLength(4);
});

it('hands a request back at a shutdown without counting a failure', async () => {
  const hook = await fixture.addHook({}, never);
  await fixture.client.link({ url });
  await eventually(() => expect(hook.seen()).toHaveLength(1));
  await fixture.platform.kill('projector', 'SIGTERM');
  hook.answer(status(204));
  await fixture.platform.start('projector');
  const [{ id, attempts }] = await hook.expectStates(delivered(1));
  expect([hook.ids(), attempts.length]).toEqual([[id, id], 1]);
});

it('sends everything once with two projectors, while Redis is emptied again and again', async () => {
  const second = await fixture.platform.addProjector();
  const hook = await fixture.addHook({ events: ['LinkCreated', 'clicks'] }, (response) => {
    setTimeout(() => response.end(), 100);
  });
  await feed(fixture.platform, Array(2200).fill(madeClick('any', Date.now())));
  await fixture.addLinks(300);
  for (const sent of [20, 100, 200]) {
    await eventually(() => expect(hook.seen().length).toBeGreaterThan(sent), 60_000);
    await fixture.platform.redis.flushall();
  }
  await hook.expectStates(delivered(305), 60_000);
  await hook.expectView({ backlog: 0 });
  expect([hook.seen().length, new Set(hook.bodies().map((body) => body.id)).size]).toEqual([305, 305]);
  expect(hook.bodies().flatMap((body) => body.data.clicks ?? [])).toHaveLength(2200);
  await fixture.platform.kill(second, 'SIGTERM');
});

it('repeats under the same ids what a killed projector was sending', async () => {
  const hook = await fixture.addHook({}, never);
  await fixture.addLinks(20);
  await eventually(() => expect(hook.seen()).not.toEqual([]));
  await fixture.platform.kill('projector');
  const [{ ms }] = await fixture.platform.sql(
    'select (extract(epoch from max(leased_until) - clock_timestamp()) * 1000)::int as ms from webhook_deliveries',
  );
  expect(ms).toBeLessThanOrEqual(webhookLimits.deliveryLeaseMs);
  hook.answer(status(204));
  await fixture.platform.start('projector');
  await hook.expectStates(delivered(20), 90_000);
  expect(hook.seen().length).toBeGreaterThan(20);
  expect(new Set(hook.seen().map(({ headers, body }) => `${headers['webhook-id']} ${body}`)).size).toBe(20);
  await hook.expectView({ backlog: 0 });
});
