import { runInSlices } from '@waypost/concurrency';
import {
  clickColumns,
  ClickReader,
  DAY_MS,
  matching,
  type StoredClick,
  Summary,
  WHOLE_DOMAIN,
} from '@waypost/click-store';
import type { Database, Tables } from '@waypost/database';
import { type Kysely, type RawBuilder, sql } from 'kysely';
import { withClickLock } from '../count/click-lock';
import { groupByRollup, nameOf, type RollupKey, rollupWrite } from '../count/rollups';

const pageSize = 5000;

/** The links whose ids lie in a range, or the whole domains. */
export type Slice = { after: string; through: string } | 'domains';

/**
 * Makes some of a day's rollups anew from its raw clicks. Most of the reading is done without the lock, and the old
 * rollups are swapped for the new in one transaction, so neither counting nor queries notice.
 */
export class RollupSlice {
  private readonly summaries = new Map<string, { key: RollupKey; summary: Summary }>();
  private position = 0;

  constructor(
    private readonly day: number,
    private readonly slice: Slice,
    private readonly stopping: AbortSignal,
  ) {}

  async rebuild(database: Database): Promise<void> {
    // The second pass takes what arrived during the first.
    for (let pass = 0; pass < 2; pass++) await this.readThrough(database, await new ClickReader(database).head());
    await withClickLock(database, async (locked, head) => {
      const day = locked.selectFrom('click_days').select('expired_through').where('day', '=', new Date(this.day));
      if ((await day.executeTakeFirstOrThrow()).expired_through) return;
      await this.readThrough(locked, head);
      await sql`
        delete from click_rollups
        where ${this.slice === 'domains' ? sql`link_id = ${WHOLE_DOMAIN}` : this.links()} and span in ('quarter', 'day')
          and start >= ${new Date(this.day)} and start < ${new Date(this.day + DAY_MS)}`.execute(locked);
      const rows = [...this.summaries.values()].map(({ key, summary }) => ({
        key,
        rollup: summary.toRollup(key.start),
      }));
      if (rows.length > 0) await rollupWrite(rows).execute(locked);
    });
  }

  /** Pages in the order of whichever index holds the slice's clicks side by side. */
  private async readThrough(database: Kysely<Tables>, head: number): Promise<void> {
    const byLink = this.slice !== 'domains';
    for (let last: StoredClick | undefined; this.position < head;) {
      this.stopping.throwIfAborted();
      const beyond = !last
        ? sql`true`
        : byLink
          ? sql`(link_id, position) > (${last.linkId}, ${last.position})`
          : sql`position > ${last.position}`;
      const { rows }: { rows: StoredClick[] } = await sql<StoredClick>`
        select ${clickColumns} from clicks
        where ${matching({ from: this.day, to: this.day + DAY_MS })} and ${this.links()}
          and position > ${this.position} and position <= ${head} and ${beyond}
        order by ${byLink ? sql`link_id, position` : sql`position`} limit ${pageSize}`.execute(database);
      await this.add(rows);
      last = rows[pageSize - 1];
      if (!last) this.position = head;
    }
  }

  private async add(page: StoredClick[]): Promise<void> {
    for (const { key, clicks } of await runInSlices(groupByRollup(page))) {
      if ((key.linkId === WHOLE_DOMAIN) !== (this.slice === 'domains')) continue;
      const entry = this.summaries.get(nameOf(key)) ?? { key, summary: new Summary() };
      this.summaries.set(nameOf(key), entry);
      entry.summary.add(clicks);
    }
  }

  private links(): RawBuilder<unknown> {
    const { slice } = this;
    return slice === 'domains' ? sql`true` : sql`link_id > ${slice.after} and link_id <= ${slice.through}`;
  }
}
