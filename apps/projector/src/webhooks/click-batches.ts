import { Injectable } from '@nestjs/common';
import { ClickReader } from '@waypost/click-store';
import { Database } from '@waypost/database';
import { CLICKS } from '@waypost/domain';
import { sql } from 'kysely';
import { addDeliveries, withWebhookLock } from './backlog';

const largestBatch = 500;

interface Cursor {
  id: string;
  click_position: number;
  clicks_since: Date;
}

/** Cuts the stored clicks into deliveries. A batch is fixed when it is cut, so every attempt carries the same clicks. */
@Injectable()
export class ClickBatches {
  private readonly reader: ClickReader;

  constructor(private readonly database: Database) {
    this.reader = new ClickReader(database);
  }

  /** Cuts one batch for each webhook that has new clicks. */
  async cut(): Promise<{ any: boolean; more: boolean }> {
    // While a batch waits for its first attempt, the next is left to fill up.
    const { rows } = await sql<Cursor>`
      select id, click_position, clicks_since from webhooks, click_counter head
      where clicks_since is not null and head.position > click_position and (
        head.position >= click_position + ${largestBatch} or not exists (
          select from webhook_deliveries
          where webhook_id = webhooks.id and state = 'pending' and due_at is null and type = ${sql.lit(CLICKS)}
        )
      )`.execute(this.database);
    let more = false;
    for (const cursor of rows) more = (await this.cutFor(cursor)) || more;
    return { any: rows.length > 0, more };
  }

  private async cutFor({ id, click_position, clicks_since }: Cursor): Promise<boolean> {
    // By time, since a click from before the webhook may still have been on its way to the table.
    const from = clicks_since.getTime();
    const { clicks, position, more } = await this.reader.after(click_position, largestBatch, { from });
    await withWebhookLock(this.database, id, async (locked, webhook) => {
      const overtaken = webhook.click_position !== click_position || webhook.clicks_since?.getTime() !== from;
      if (overtaken) return;
      await locked.updateTable('webhooks').set({ click_position: position }).where('id', '=', id).execute();
      if (!clicks[0]) return;
      const batch = { type: CLICKS, first_position: clicks[0].position, last_position: position, size: clicks.length };
      await addDeliveries(locked, webhook, [batch]);
    });
    return more;
  }
}
