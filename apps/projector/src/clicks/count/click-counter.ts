import { Injectable, Logger } from '@nestjs/common';
import { DAY_MS, type EnrichedClick, floorTo } from '@waypost/click-store';
import { runInSlices } from '@waypost/concurrency';
import { Database, sqlStateOf, textColumn } from '@waypost/database';
import { sql } from 'kysely';
import type { Locked } from '../../coordination/locking-transaction';
import { withClickLock } from './click-lock';
import { ensurePartitions } from './partitions';
import { advanceHead, daysOf, withoutStored } from './raw-clicks';
import { CLICKS_PER_YIELD } from './rollups';
import { storeClicks } from './store-clicks';

/** A larger transaction costs less per click, because it rewrites each rollup only once. */
export const CLICKS_PER_TRANSACTION = 100_000;

const uniqueViolation = '23505';

@Injectable()
export class ClickCounter {
  private readonly logger = new Logger('Clicks');

  constructor(private readonly database: Database) {}

  /**
   * Stores clicks and adds them to the statistics. It is idempotent, so it may be repeated after any failure and called
   * by any number of projectors at once.
   */
  async count(incoming: EnrichedClick[]): Promise<void> {
    const distinct = await runInSlices(withoutDuplicates(incoming));
    for (let first = 0; first < distinct.length; first += CLICKS_PER_TRANSACTION) {
      const clicks = distinct.slice(first, first + CLICKS_PER_TRANSACTION);
      try {
        // Duplicates are rare and costly to look for, so the first attempt assumes that every click is new.
        await withClickLock(this.database, (locked, head) => this.store(locked, head, clicks));
      } catch (error) {
        if (sqlStateOf(error) !== uniqueViolation) throw error;
        await withClickLock(this.database, async (locked, head) =>
          this.store(locked, head, await withoutStored(locked, clicks)),
        );
      }
    }
  }

  private async store(locked: Locked, head: number, incoming: EnrichedClick[]): Promise<void> {
    const days = daysOf(incoming);
    const clicks = incoming.length === 0 ? [] : this.withoutExpired(incoming, await ensurePartitions(locked, days));
    if (clicks.length === 0) return;
    await storeClicks(locked, head, clicks);
    await advanceHead(locked, head + clicks.length, clicks === incoming ? days : daysOf(clicks));
    // This comes last because it locks rows that the link list projection needs, until the commit.
    await addToLinkTotals(locked, await runInSlices(countByLink(clicks)));
  }

  /** Drops clicks from a time that retention has already deleted. They can no longer be checked for duplicates. */
  private withoutExpired(clicks: EnrichedClick[], expired: Map<number, number>): EnrichedClick[] {
    if (expired.size === 0) return clicks;
    const kept = clicks.filter((click) => click.at > (expired.get(floorTo(DAY_MS, click.at)) ?? -1));
    const late = clicks.length - kept.length;
    if (late > 0) this.logger.warn(`Left out ${late} clicks from a time whose raw clicks have been dropped`);
    return kept;
  }
}

function* withoutDuplicates(clicks: EnrichedClick[]): Generator<void, EnrichedClick[]> {
  const byId = new Map<string, EnrichedClick>();
  for (const click of clicks) if (byId.set(click.id, click).size % CLICKS_PER_YIELD === 0) yield;
  return [...byId.values()];
}

interface LinkCounts {
  id: string;
  clicks: number;
  bots: number;
}

function* countByLink(clicks: EnrichedClick[]): Generator<void, LinkCounts[]> {
  const links = new Map<string, LinkCounts>();
  let done = 0;
  for (const { linkId: id, bot } of clicks) {
    if (++done % CLICKS_PER_YIELD === 0) yield;
    let link = links.get(id);
    if (!link) links.set(id, (link = { id, clicks: 0, bots: 0 }));
    link[bot ? 'bots' : 'clicks']++;
  }
  return [...links.values()];
}

/** Locks rows in the same order as the link list projection, so that the two cannot deadlock. */
async function addToLinkTotals(locked: Locked, rows: LinkCounts[]): Promise<void> {
  await sql`
    insert into link_clicks as counts (link_id, clicks, bots)
    select ${textColumn(rows, (row) => row.id)} collate "C", ${textColumn(rows, (row) => row.clicks)}::bigint,
      ${textColumn(rows, (row) => row.bots)}::bigint
    order by 1
    on conflict (link_id) do update set clicks = counts.clicks + excluded.clicks, bots = counts.bots + excluded.bots
  `.execute(locked);
}
