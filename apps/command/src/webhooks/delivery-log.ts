import { Injectable } from '@nestjs/common';
import { Database, type Tables } from '@waypost/database';
import {
  backlogAfterRedelivery,
  DomainError,
  isStorable,
  requireWebhook,
  text,
  type Webhook,
  webhookAggregate,
} from '@waypost/domain';
import { Streams } from '@waypost/event-store';
import { type Kysely, sql } from 'kysely';
import type { Caller } from '../base/auth/caller';
import { type Page, pageOf, readCursor } from '../base/http/paging';
import { type DeliveryFilter, type DeliveryRow, type DeliveryView, deliveryView } from './delivery-schemas';
import { deliveryLogLimits } from './limits';

/** Deliveries are the projector's working state, like clicks, and have no events of their own. */
@Injectable()
export class DeliveryLog {
  constructor(
    private readonly database: Database,
    private readonly streams: Streams,
  ) {}

  async list(webhookId: string, filter: DeliveryFilter): Promise<Page<DeliveryView>> {
    await this.webhook(webhookId);
    const before = readCursor(filter, text(100));
    let query = this.database.selectFrom('webhook_deliveries').selectAll().where('webhook_id', '=', webhookId);
    if (before !== undefined) query = query.where('id', '<', before);
    if (filter.state) query = query.where('state', '=', filter.state);
    const rows = await query
      .orderBy('id', 'desc')
      .limit(filter.limit + 1)
      .execute();
    const { items, next } = pageOf(rows, filter, (row) => row.id);
    return { items: items.map(deliveryView), next };
  }

  async get(webhookId: string, id: string): Promise<DeliveryView> {
    await this.webhook(webhookId);
    return deliveryView(await requireDelivery(this.database, webhookId, id));
  }

  /** Makes a delivery due now, and resets its count of retries. */
  async redeliver(webhookId: string, id: string, caller: Caller): Promise<DeliveryView> {
    const webhook = await this.webhook(webhookId);
    if (await this.streams.replay(webhookAggregate, caller)) return this.get(webhookId, id);
    const row = await this.database.transaction().execute(async (transaction) => {
      const idleTimeout = sql.lit(deliveryLogLimits.redeliveryPauseMs);
      await sql`set local idle_in_transaction_session_timeout = ${idleTimeout}`.execute(transaction);
      const lock = transaction.selectFrom('webhooks').select('backlog').where('id', '=', webhookId).forUpdate();
      const backlog = (await lock.executeTakeFirst())?.backlog ?? 0;
      const { state } = await requireDelivery(transaction, webhookId, id);
      const newBacklog = backlogAfterRedelivery(webhook, backlog, state === 'pending');
      await sql`
        with woken as (update webhooks set backlog = ${newBacklog}, rests_until = 'epoch' where id = ${webhookId})
        update webhook_deliveries set state = 'pending', due_at = now(), finished_at = null, failures = 0
        where webhook_id = ${webhookId} and id = ${id}`.execute(transaction);
      return requireDelivery(transaction, webhookId, id);
    });
    // The idempotency key is stored last, so that a crash before this repeats the delivery instead of losing it.
    await this.streams.reserve(caller);
    return deliveryView(row);
  }

  private async webhook(id: string): Promise<Webhook> {
    return requireWebhook((await this.streams.load(webhookAggregate, id)).state);
  }
}

async function requireDelivery(database: Kysely<Tables>, webhookId: string, id: string): Promise<DeliveryRow> {
  const query = database.selectFrom('webhook_deliveries').selectAll().where('webhook_id', '=', webhookId);
  const row = isStorable(id) && (await query.where('id', '=', id).executeTakeFirst());
  if (!row) throw DomainError.notFound('delivery');
  return row;
}
