import type { Database, Tables } from '@waypost/database';
import { newId } from '@waypost/event-store';
import { type Selectable, sql } from 'kysely';
import { type Locked, lockingTransaction } from '../coordination/locking-transaction';
import { webhookLimits } from '../limits';

export type WebhookRow = Selectable<Tables['webhooks']>;
export type Delivery = Selectable<Tables['webhook_deliveries']>;
export type Content = Pick<Delivery, 'type' | 'first_position' | 'last_position' | 'size'>;

/** Runs `work` with the webhook's row locked. Does nothing if the webhook has been deleted. */
export function withWebhookLock<T>(
  database: Database,
  id: string,
  work: (locked: Locked, webhook: WebhookRow) => Promise<T>,
): Promise<T | undefined> {
  return lockingTransaction(database, async (transaction) => {
    const query = transaction.selectFrom('webhooks').selectAll().where('id', '=', id);
    const row = await query.forUpdate().executeTakeFirst();
    return row && work(transaction, row);
  });
}

/** Deliveries that do not fit into the backlog are counted and logged as skipped. */
export async function addDeliveries(locked: Locked, webhook: WebhookRow, contents: Content[]): Promise<void> {
  const fitting = Math.min(contents.length, Math.max(0, webhook.max_backlog - webhook.backlog));
  const rows = contents.map((content, index) => ({ id: `msg_${newId()}`, fits: index < fitting, ...content }));
  await sql`
    with counted as (update webhooks set backlog = backlog + ${fitting} where id = ${webhook.id})
    insert into webhook_deliveries
      (webhook_id, id, type, first_position, last_position, size, clicks_since, state, finished_at)
    select ${webhook.id}, id, type, first_position, last_position, size, ${webhook.clicks_since},
      case when fits then 'pending' else 'skipped' end, case when not fits then now() end
    from json_to_recordset(${JSON.stringify(rows)})
      as given (id text, type text, first_position bigint, last_position bigint, size integer, fits boolean)
  `.execute(locked);
  if (fitting === contents.length) return;
  await countSkipped(locked, webhook.id, contents.length - fitting);
  await trimLog(locked, webhook.id, 'skipped');
}

export async function countSkipped(locked: Locked, id: string, count: number): Promise<void> {
  await sql`update webhooks set skipped = skipped + ${count}, last_skipped_at = now() where id = ${id}`.execute(locked);
}

export async function trimLog(locked: Locked, id: string, state: Delivery['state']): Promise<void> {
  await sql`
    delete from webhook_deliveries where webhook_id = ${id} and id = any(array(
      select id from webhook_deliveries where webhook_id = ${id} and state = ${state} and finished_at is not null
      order by finished_at desc, id desc offset ${webhookLimits.loggedDeliveries}
    ))`.execute(locked);
}
