import {
  clickColumns,
  ClickReader,
  DAY_MS,
  matching,
  type StoredClick,
  Summary,
  WHOLE_DOMAIN,
} from '@waypost/click-store';
import { runInSlices } from '@waypost/concurrency';
import type { Database, Tables } from '@waypost/database';
import { type Kysely, type RawBuilder, sql } from 'kysely';
import { withClickLock } from '../count/click-lock';
import { groupByRollup, type RollupKey, upsertRollups } from '../count/rollups';

const pageSize = 5000;

/** The rollups of the links whose ids lie in a range, or those of whole domains. */
export type Scope = { after: string; through: string } | 'domains';

/**
 * Recomputes some of a day's rollups from its raw clicks. Most of the reading happens without the click lock, and the
 * rollups are replaced in one transaction, so counting and queries are not disturbed.
 */
export class RollupChunk {
  private readonly summaries = new Map<string, { key: RollupKey; summary: Summary }>();
  private position = 0;

  constructor(
    private readonly day: number,
    private readonly scope: Scope,
    private readonly stopping: AbortSignal,
  ) {}

  async rebuild(database: Database): Promise<void> {
    // The second pass reads the clicks that arrived during the first.
    for (let pass = 0; pass < 2; pass++) await this.readUpTo(database, await new ClickReader(database).head());
    await withClickLock(database, async (locked, head) => {
      const day = locked.selectFrom('click_days').select('expired_through').where('day', '=', new Date(this.day));
      if ((await day.executeTakeFirstOrThrow()).expired_through) return;
      await this.readUpTo(locked, head);
      await sql`
        delete from click_rollups
        where ${this.scope === 'domains' ? sql`link_id = ${WHOLE_DOMAIN}` : this.linkCondition()} and span in ('quarter', 'day')
          and start >= ${new Date(this.day)} and start < ${new Date(this.day + DAY_MS)}`.execute(locked);
      const summaries = [...this.summaries.values()];
      const rows = summaries.map(({ key, summary }) => ({ key, rollup: summary.toRollup(key.start) }));
      if (rows.length > 0) await upsertRollups(rows).execute(locked);
    });
  }

  /** Pages in the order of the index in which this chunk's clicks are adjacent. */
  private async readUpTo(database: Kysely<Tables>, head: number): Promise<void> {
    const byLink = this.scope !== 'domains';
    const order = byLink ? sql`link_id, position` : sql`position`;
    for (let last: StoredClick | undefined; this.position < head;) {
      this.stopping.throwIfAborted();
      const lastKey = last && sql.join(byLink ? [last.linkId, last.position] : [last.position]);
      const afterLast = lastKey ? sql`(${order}) > (${lastKey})` : sql`true`;
      const { rows }: { rows: StoredClick[] } = await sql<StoredClick>`
        select ${clickColumns} from clicks
        where ${matching({ from: this.day, to: this.day + DAY_MS })} and ${this.linkCondition()}
          and position > ${this.position} and position <= ${head} and ${afterLast}
        order by ${order} limit ${pageSize}`.execute(database);
      await this.add(rows);
      last = rows[pageSize - 1];
      if (!last) this.position = head;
    }
  }

  private async add(page: StoredClick[]): Promise<void> {
    for (const { key, clicks } of await runInSlices(groupByRollup(page))) {
      if ((key.linkId === WHOLE_DOMAIN) !== (this.scope === 'domains')) continue;
      const id = `${key.linkId} ${key.span} ${key.start} ${key.domain}`;
      const entry = this.summaries.get(id) ?? { key, summary: new Summary() };
      this.summaries.set(id, entry);
      entry.summary.add(clicks);
    }
  }

  private linkCondition(): RawBuilder<unknown> {
    const { scope } = this;
    return scope === 'domains' ? sql`true` : sql`link_id > ${scope.after} and link_id <= ${scope.through}`;
  }
}
