import { Injectable } from '@nestjs/common';
import { DAY_MS, matching, WHOLE_DOMAIN } from '@waypost/click-store';
import { Database } from '@waypost/database';
import { Jobs } from '@waypost/jobs';
import type { Queue } from 'bullmq';
import { sql } from 'kysely';
import { withClickLock } from '../count/click-lock';
import { RollupChunk } from './rollup-chunk';

const linksPerChunk = 200;
/** Sorts after every link's id. */
const lastId = '~';

/**
 * Runs a statistics rebuild that was requested through the API: first the rollups of each day that still has all its
 * raw clicks, then the links' totals.
 */
@Injectable()
export class RollupRebuilder {
  constructor(
    private readonly database: Database,
    jobs: Jobs,
  ) {
    const queue = jobs.queue('click-rebuild', { removeOnFail: true });
    jobs.work(queue, 1, (_job, stopping) => this.rebuild(stopping));
    jobs.loop('Statistics rebuild', () => this.enqueueIfRequested(queue), 1000, { idleBackoff: 'long' });
  }

  /** The request is stored in PostgreSQL, so it outlives a failed or lost job. The fixed id allows one job at a time. */
  private async enqueueIfRequested(queue: Queue): Promise<boolean> {
    if (await this.nextDay()) await queue.add('rebuild', {}, { jobId: 'rebuild' });
    return false;
  }

  private async rebuild(stopping: AbortSignal): Promise<void> {
    for (let from = await this.nextDay(); from; from = await this.nextDay()) {
      const completeDays = this.database.selectFrom('click_days').select('day').where('expired_through', 'is', null);
      const found = await completeDays.where('day', '>=', from).orderBy('day').limit(1).executeTakeFirst();
      // A newer request moves next_day back. The conditions on next_day then match nothing, so that request survives.
      if (found) {
        await this.rebuildDay(found.day.getTime(), stopping);
        const next_day = new Date(found.day.getTime() + DAY_MS);
        await this.database.updateTable('click_rebuild').set({ next_day }).where('next_day', '=', from).execute();
      } else {
        await this.recountLinks(stopping);
        await this.database.deleteFrom('click_rebuild').where('next_day', '=', from).execute();
      }
    }
  }

  private async nextDay(): Promise<Date | undefined> {
    return (await this.database.selectFrom('click_rebuild').select('next_day').executeTakeFirst())?.next_day;
  }

  private async rebuildDay(day: number, stopping: AbortSignal): Promise<void> {
    for (let after: string = WHOLE_DOMAIN; after !== lastId;) {
      const { rows }: { rows: { link_id: string }[] } = await sql<{ link_id: string }>`
        select distinct link_id from clicks where ${matching({ from: day, to: day + DAY_MS })} and link_id > ${after}
        order by link_id offset ${linksPerChunk - 1} limit 1`.execute(this.database);
      const through = rows[0]?.link_id ?? lastId;
      await new RollupChunk(day, { after, through }, stopping).rebuild(this.database);
      after = through;
    }
    await new RollupChunk(day, 'domains', stopping).rebuild(this.database);
  }

  /** Sums the rollups, because raw clicks expire and rollups do not. */
  private async recountLinks(stopping: AbortSignal): Promise<void> {
    for (let after: string | undefined = ''; after !== undefined;) {
      stopping.throwIfAborted();
      const links = this.database.selectFrom('link_clicks').select('link_id').where('link_id', '>', after);
      const ids: string[] = (await links.orderBy('link_id').limit(linksPerChunk).execute()).map((row) => row.link_id);
      await withClickLock(this.database, (locked) =>
        sql`
          update link_clicks set (clicks, bots) = (
            select carried + coalesce(sum(clicks), 0), coalesce(sum(bots), 0) from click_rollups
            where link_id = link_clicks.link_id and span = 'day'
          ) where link_id = any(${ids}::text[])`.execute(locked),
      );
      after = ids[linksPerChunk - 1];
    }
  }
}
