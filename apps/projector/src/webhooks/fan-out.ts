import {
  belongsTo,
  CLICKS,
  idOf,
  type Recorded,
  webhookAggregate,
  type WebhookEvent,
  webhookSecretPrefix,
} from '@waypost/domain';
import { sql } from 'kysely';
import type { Locked } from '../coordination/locking-transaction';
import { addDeliveries } from './backlog';

/** Creates a delivery of each event for every webhook that subscribed to its type at that point in the log. */
export async function fanOut(locked: Locked, batch: Recorded[]): Promise<void> {
  const done = await locked.selectFrom('webhook_progress').select('position').forUpdate().executeTakeFirstOrThrow();
  const events = batch.filter((event) => event.position > done.position);
  const last = events.at(-1);
  if (!last) return;

  let first = 0;
  for (const [index, event] of events.entries()) {
    if (!belongsTo(webhookAggregate, event)) continue;
    await enqueue(locked, events.slice(first, index + 1));
    await projectWebhook(locked, event);
    first = index + 1;
  }
  await enqueue(locked, events.slice(first));
  await locked.updateTable('webhook_progress').set({ position: last.position }).execute();
}

async function enqueue(locked: Locked, events: Recorded[]): Promise<void> {
  const types = [...new Set(events.map((event) => event.type))];
  const subscribes = sql<boolean>`events && ${types}::text[]`;
  for (const webhook of await locked.selectFrom('webhooks').selectAll().where(subscribes).forUpdate().execute()) {
    const contents = events
      .filter((event) => webhook.events.includes(event.type))
      .map(({ type, position }) => ({ type, first_position: position, last_position: position, size: 1 }));
    await addDeliveries(locked, webhook, contents);
  }
}

async function projectWebhook(locked: Locked, event: Recorded<WebhookEvent>): Promise<void> {
  const [id, version, at] = [idOf(event.stream), event.version, new Date(event.at)];
  const row = locked.updateTable('webhooks').set({ version }).where('id', '=', id);
  switch (event.type) {
    case 'WebhookCreated': {
      const { events, maxBacklog } = event.data;
      const clicks_since = events.includes(CLICKS) ? at : null;
      const webhook = { id, version, events, max_backlog: maxBacklog, clicks_since };
      await locked.insertInto('webhooks').values(webhook).execute();
      return;
    }
    case 'WebhookChanged': {
      const { events, maxBacklog, endpoint } = event.data;
      const clicks_since = events && (events.includes(CLICKS) ? sql<Date>`coalesce(clicks_since, ${at})` : null);
      await row.set({ events, max_backlog: maxBacklog, clicks_since }).execute();
      if (endpoint) await resetFailures(locked, id);
      return;
    }
    case 'WebhookSecretRotated':
      await row.execute();
      return;
    case 'WebhookPaused':
      await row.set({ paused: true }).execute();
      return;
    case 'WebhookResumed':
      await row.set({ paused: false }).execute();
      return resetFailures(locked, id);
    case 'WebhookDeleted':
      await locked.deleteFrom('webhooks').where('id', '=', id).execute();
      await locked.deleteFrom('secrets').where('id', '^@', webhookSecretPrefix(id)).execute();
  }
}

/** A new endpoint or a resume suggests that the endpoint is fixed, so its retries are due at once. */
async function resetFailures(locked: Locked, id: string): Promise<void> {
  await sql`
    with healthy as (update webhooks set failures = 0, failing_since = null, rests_until = 'epoch' where id = ${id})
    update webhook_deliveries set due_at = least(due_at, now()), failures = 0
    where webhook_id = ${id} and state = 'pending' and due_at is not null`.execute(locked);
}
