import { Injectable } from '@nestjs/common';
import { ClickReader } from '@waypost/click-store';
import { Database } from '@waypost/database';
import { CLICKS } from '@waypost/domain';
import { sql } from 'kysely';
import { webhookLimits } from '../limits';
import { addDeliveries, withWebhookLock } from './backlog';

const { clicksPerBatch } = webhookLimits;

interface Cursor {
  id: string;
  click_position: number;
  clicks_since: Date;
}

/** Groups stored clicks into deliveries. A batch's range is fixed, so every attempt sends the same clicks. */
@Injectable()
export class ClickBatcher {
  private readonly reader: ClickReader;

  constructor(private readonly database: Database) {
    this.reader = new ClickReader(database);
  }

  /** Creates one batch for each webhook that has new clicks. Returns true if more clicks are waiting. */
  async createBatches(onCreated: () => void): Promise<boolean> {
    // While one batch waits for its first attempt, the next is created only once it is full.
    const { rows } = await sql<Cursor>`
      select id, click_position, clicks_since from webhooks, click_counter head
      where clicks_since is not null and head.position > click_position and (
        head.position >= click_position + ${clicksPerBatch} or not exists (
          select from webhook_deliveries
          where webhook_id = webhooks.id and state = 'pending' and due_at is null and type = ${sql.lit(CLICKS)}
        )
      )`.execute(this.database);
    let more = false;
    for (const cursor of rows) more = (await this.createBatch(cursor)) || more;
    if (rows.length > 0) onCreated();
    return more;
  }

  private async createBatch({ id, click_position, clicks_since }: Cursor): Promise<boolean> {
    // Filters by time as well, because a click from before the subscription may be stored after it.
    const from = clicks_since.getTime();
    const { clicks, position, more } = await this.reader.after(click_position, clicksPerBatch, { from });
    await withWebhookLock(this.database, id, async (locked, webhook) => {
      const isStale = webhook.click_position !== click_position || webhook.clicks_since?.getTime() !== from;
      if (isStale) return;
      await locked.updateTable('webhooks').set({ click_position: position }).where('id', '=', id).execute();
      if (!clicks[0]) return;
      const batch = { type: CLICKS, first_position: clicks[0].position, last_position: position, size: clicks.length };
      await addDeliveries(locked, webhook, [batch]);
    });
    return more;
  }
}
