import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';
import { type RawBuilder, sql } from 'kysely';
import type { Delivery } from './backlog';
import { seemsDead } from './patience';

const requestsAtOnce = 8;
/** Outlasts a request. After it, the deliveries of a killed projector are due again. */
const leaseMs = 20_000;

const mayBeSentTo = sql`not paused and backlog > 0 and rests_until <= now()`;

/** Retries come first, so that a long backlog does not hold them up. */
function dueOf(webhookId: RawBuilder<unknown>, limit: number): RawBuilder<unknown> {
  const free = sql`
    select id from webhook_deliveries where webhook_id = ${webhookId} and state = 'pending' and leased_until <= now()`;
  return sql`
    (${free} and due_at <= now() order by due_at limit ${limit})
    union all (${free} and due_at is null order by id limit ${limit})
    limit ${limit}`;
}

/** Hands each delivery to one sender at a time. A job's id cannot see to that, since Redis may lose it. */
@Injectable()
export class DueDeliveries {
  constructor(private readonly database: Database) {}

  async webhookIds(limit: number): Promise<string[]> {
    const { rows } = await sql<{ id: string }>`
      select id from webhooks where ${mayBeSentTo} and exists (${dueOf(sql`webhooks.id`, 1)})
      limit ${limit}`.execute(this.database);
    return rows.map((row) => row.id);
  }

  async lease(webhookId: string): Promise<Delivery[]> {
    const { rows: open } = await sql<{ failures: number }>`
      select failures from webhooks where id = ${webhookId} and ${mayBeSentTo}`.execute(this.database);
    if (!open[0]) return [];
    const limit = seemsDead(open[0].failures) ? 1 : requestsAtOnce;
    // The conditions are stated again, for a row that another sender has changed since the statement began.
    const { rows } = await sql<Delivery>`
      update webhook_deliveries set lease = ${randomUUID()}, leased_until = now() + ${leaseMs} * interval '1 ms'
      where webhook_id = ${webhookId} and id = any(array(
        select id from webhook_deliveries
        where webhook_id = ${webhookId} and id = any(array(${dueOf(sql`${webhookId}`, limit)}))
          and finished_at is null and leased_until <= now() and coalesce(due_at <= now(), true)
        for update skip locked
      )) returning *`.execute(this.database);
    return rows.sort((a, b) => (a.id < b.id ? -1 : 1));
  }

  /** Gives back those that have no outcome. */
  async release(deliveries: Delivery[]): Promise<void> {
    for (const { webhook_id, id, lease } of deliveries) {
      await sql`
        update webhook_deliveries set lease = null, leased_until = 'epoch'
        where webhook_id = ${webhook_id} and id = ${id} and lease = ${lease}`.execute(this.database);
    }
  }
}
