import {
  deliveryAfter,
  type DeliveryAttempt,
  endpointCooldownMs,
  type EndpointHealth,
  endpointHealthAfter,
} from '@waypost/domain';
import { sql } from 'kysely';
import type { Locked } from '../coordination/locking-transaction';
import { webhookLimits } from '../limits';
import { countSkipped, type Delivery, trimLog, type WebhookRow } from './backlog';
import type { Attempt } from './post-message';

export interface Outcome {
  delivery: Delivery;
  /** Undefined if nothing was left to send. */
  attempt?: Attempt;
}

export function attemptsOf(outcomes: Outcome[]): DeliveryAttempt[] {
  return outcomes.flatMap(({ attempt }) => attempt ?? []);
}

/** Stores the outcomes of some deliveries, and returns the endpoint's health after them. */
export async function recordOutcomes(
  locked: Locked,
  webhook: WebhookRow,
  outcomes: Outcome[],
): Promise<EndpointHealth> {
  const states = await updateDeliveries(locked, webhook.id, outcomes);
  const finished = states.filter((state) => state !== 'pending');
  for (const state of new Set(finished)) await trimLog(locked, webhook.id, state);
  const skipped = states.filter((state) => state === 'skipped').length;
  if (skipped > 0) await countSkipped(locked, webhook.id, skipped);

  const [attempts, now] = [attemptsOf(outcomes), new Date()];
  const before = { failures: webhook.failures, failingSince: webhook.failing_since };
  const health = endpointHealthAfter(before, attempts, now);
  await sql`
    update webhooks
    set backlog = backlog - ${finished.length}, failures = ${health.failures}, failing_since = ${health.failingSince},
      rests_until = now() + ${endpointCooldownMs(health, attempts, now)} * interval '1 ms'
    where id = ${webhook.id}`.execute(locked);
  return health;
}

/** Returns the new states. A delivery whose lease has passed to another sender is left to that sender. */
async function updateDeliveries(locked: Locked, webhookId: string, outcomes: Outcome[]): Promise<Delivery['state'][]> {
  const changes = outcomes.map(({ delivery, attempt }) => {
    const { state, failures, retryDelayMs } = deliveryAfter(delivery.failures, attempt, Math.random());
    const attempts = delivery.attempts.concat(attempt ? logEntryOf(attempt) : []).slice(-webhookLimits.loggedAttempts);
    return { id: delivery.id, lease: delivery.lease, state, failures, delay: retryDelayMs, attempts };
  });
  const { rows } = await sql<Pick<Delivery, 'state'>>`
    update webhook_deliveries stored
    set state = given.state, failures = given.failures, attempts = given.attempts, lease = null, leased_until = 'epoch',
      due_at = now() + delay * interval '1 ms', finished_at = case when delay is null then now() end
    from json_to_recordset(${JSON.stringify(changes)})
      as given (id text, lease text, state text, failures smallint, delay float8, attempts jsonb)
    where webhook_id = ${webhookId} and stored.id = any(${changes.map(({ id }) => id)}::text[])
      and stored.id = given.id and stored.lease = given.lease
    returning stored.state`.execute(locked);
  return rows.map((row) => row.state);
}

function logEntryOf({ at, durationMs, status, error }: Attempt): Delivery['attempts'][number] {
  return { at, durationMs, status, error };
}
