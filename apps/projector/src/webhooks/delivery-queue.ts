import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';
import { maxConcurrentDeliveries } from '@waypost/domain';
import { type RawBuilder, sql } from 'kysely';
import { webhookLimits } from '../limits';
import type { Delivery } from './backlog';

const isReady = sql`not paused and backlog > 0 and rests_until <= now()`;

/** Retries come first, so that a long backlog does not delay them. */
function selectDue(webhookId: RawBuilder<unknown>, limit: number): RawBuilder<unknown> {
  const free = sql`
    select id from webhook_deliveries where webhook_id = ${webhookId} and state = 'pending' and leased_until <= now()`;
  return sql`
    (${free} and due_at <= now() order by due_at limit ${limit})
    union all (${free} and due_at is null order by id limit ${limit})
    limit ${limit}`;
}

/** Leases each delivery to one sender at a time. A job id cannot guarantee that, because Redis may lose it. */
@Injectable()
export class DeliveryQueue {
  constructor(private readonly database: Database) {}

  async dueWebhookIds(limit: number): Promise<string[]> {
    const { rows } = await sql<{ id: string }>`
      select id from webhooks where ${isReady} and exists (${selectDue(sql`webhooks.id`, 1)})
      limit ${limit}`.execute(this.database);
    return rows.map((row) => row.id);
  }

  async lease(webhookId: string): Promise<Delivery[]> {
    const { rows: ready } = await sql<{ failures: number }>`
      select failures from webhooks where id = ${webhookId} and ${isReady}`.execute(this.database);
    if (!ready[0]) return [];
    const limit = maxConcurrentDeliveries(ready[0].failures);
    // The conditions are repeated, in case another sender has changed a row since the statement began.
    const { rows } = await sql<Delivery>`
      update webhook_deliveries set lease = ${randomUUID()},
        leased_until = now() + ${webhookLimits.deliveryLeaseMs} * interval '1 ms'
      where webhook_id = ${webhookId} and id = any(array(
        select id from webhook_deliveries
        where webhook_id = ${webhookId} and id = any(array(${selectDue(sql`${webhookId}`, limit)}))
          and finished_at is null and leased_until <= now() and coalesce(due_at <= now(), true)
        for update skip locked
      )) returning *`.execute(this.database);
    return rows.sort((a, b) => (a.id < b.id ? -1 : 1));
  }

  /** Releases those of the deliveries whose outcome has not been recorded. */
  async release(deliveries: Delivery[]): Promise<void> {
    for (const { webhook_id, id, lease } of deliveries) {
      await sql`
        update webhook_deliveries set lease = null, leased_until = 'epoch'
        where webhook_id = ${webhook_id} and id = ${id} and lease = ${lease}`.execute(this.database);
    }
  }
}
