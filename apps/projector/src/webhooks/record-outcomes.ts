import { sql } from 'kysely';
import { countSkipped, type Delivery, type Locked, trimLog, type WebhookRow } from './backlog';
import { restMs, retryDelayMs, type Streak } from './patience';
import type { Posted } from './post-message';

const keptAttempts = 20;

/** Without an attempt, there was nothing left to send. */
export interface Outcome extends Partial<Posted> {
  delivery: Delivery;
}

/** Writes down how some deliveries fared, and what that says about their endpoint. */
export async function recordOutcomes(locked: Locked, webhook: WebhookRow, outcomes: Outcome[]): Promise<Streak> {
  const states = await updateDeliveries(locked, webhook.id, outcomes);
  const finished = states.filter((state) => state !== 'pending');
  for (const state of new Set(finished)) await trimLog(locked, webhook.id, state);
  const skipped = states.filter((state) => state === 'skipped').length;
  if (skipped > 0) await countSkipped(locked, webhook.id, skipped);

  const failed = outcomes.filter(({ attempt }) => attempt?.error).length;
  const failures = outcomes.some(({ attempt }) => attempt?.error === null) ? 0 : webhook.failures + failed;
  const since = failures > 0 ? (webhook.failing_since ?? new Date()) : null;
  const streak = { failures, forMs: since ? Date.now() - since.getTime() : 0 };
  const rest = restMs(streak, Math.max(...outcomes.map(({ askedMs = 0 }) => askedMs)));
  await sql`
    update webhooks set backlog = backlog - ${finished.length}, failures = ${failures}, failing_since = ${since},
      rests_until = now() + ${rest} * interval '1 ms'
    where id = ${webhook.id}`.execute(locked);
  return streak;
}

/** Gives the new states. A delivery whose lease has passed to another sender is left to that one. */
async function updateDeliveries(locked: Locked, webhookId: string, outcomes: Outcome[]): Promise<Delivery['state'][]> {
  const changes = outcomes.map(({ delivery, attempt, askedMs }) => {
    const failures = delivery.failures + (attempt?.error ? 1 : 0);
    const delay = attempt?.error ? retryDelayMs(failures, askedMs) : undefined;
    const attempts = delivery.attempts.concat(attempt ?? []).slice(-keptAttempts);
    return { id: delivery.id, lease: delivery.lease, state: stateAfter(attempt, delay), failures, delay, attempts };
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

function stateAfter(attempt: Outcome['attempt'], retryInMs: number | undefined): Delivery['state'] {
  if (!attempt) return 'skipped';
  if (attempt.error === null) return 'delivered';
  return retryInMs === undefined ? 'failed' : 'pending';
}
