import { Injectable, Logger } from '@nestjs/common';
import { runInSlices } from '@waypost/concurrency';
import { DAY_MS, type EnrichedClick, floorTo } from '@waypost/click-store';
import { textColumn, Database, sqlStateOf } from '@waypost/database';
import { sql } from 'kysely';
import { type Locked, withClickLock } from './click-lock';
import { prepareDays } from './partitions';
import { daysOf, moveHead, withoutStored } from './raw-clicks';
import { CLICKS_PER_STEP } from './rollups';
import { storeClicks } from './store-clicks';

/** Larger transactions cost less for each click, because they rewrite each rollup only once. */
export const CLICKS_PER_COUNT = 100_000;

const uniqueViolation = '23505';

@Injectable()
export class ClickCounter {
  private readonly logger = new Logger('Clicks');

  constructor(private readonly database: Database) {}

  /**
   * Stores clicks and adds them to the statistics. A click that was counted before adds nothing, so this may be
   * repeated after any failure, and called by any number of projectors at once.
   */
  async count(given: EnrichedClick[]): Promise<void> {
    const distinct = await runInSlices(withoutRepeats(given));
    for (let first = 0; first < distinct.length; first += CLICKS_PER_COUNT) {
      const clicks = distinct.slice(first, first + CLICKS_PER_COUNT);
      try {
        // Repeats are rare, and looking for them costs much, so the first try takes every click to be new.
        await withClickLock(this.database, (locked, head) => this.store(locked, head, clicks));
      } catch (error) {
        if (sqlStateOf(error) !== uniqueViolation) throw error;
        await withClickLock(this.database, async (locked, head) =>
          this.store(locked, head, await withoutStored(locked, clicks)),
        );
      }
    }
  }

  private async store(locked: Locked, head: number, given: EnrichedClick[]): Promise<void> {
    const days = daysOf(given);
    const clicks = given.length === 0 ? [] : this.withoutExpired(given, await prepareDays(locked, days));
    if (clicks.length === 0) return;
    await storeClicks(locked, head, clicks);
    await moveHead(locked, head + clicks.length, clicks === given ? days : daysOf(clicks));
    // Last, because the link list waits for these rows from here to the commit.
    await addToLinks(locked, await runInSlices(countByLink(clicks)));
  }

  /** The ids that retention has dropped are unknown, so a click from among them may have been counted already. */
  private withoutExpired(clicks: EnrichedClick[], expired: Map<number, number>): EnrichedClick[] {
    if (expired.size === 0) return clicks;
    const kept = clicks.filter((click) => click.at > (expired.get(floorTo(DAY_MS, click.at)) ?? -1));
    const late = clicks.length - kept.length;
    if (late > 0) this.logger.warn(`Left out ${late} clicks from a time whose raw clicks have been dropped`);
    return kept;
  }
}

function* withoutRepeats(clicks: EnrichedClick[]): Generator<void, EnrichedClick[]> {
  const byId = new Map<string, EnrichedClick>();
  for (const click of clicks) if (byId.set(click.id, click).size % CLICKS_PER_STEP === 0) yield;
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
    if (++done % CLICKS_PER_STEP === 0) yield;
    let link = links.get(id);
    if (!link) links.set(id, (link = { id, clicks: 0, bots: 0 }));
    link[bot ? 'bots' : 'clicks']++;
  }
  return [...links.values()];
}

/** In the order that the link list adds its rows in, so that the two cannot deadlock. */
async function addToLinks(locked: Locked, rows: LinkCounts[]): Promise<void> {
  await sql`
    insert into link_clicks as counts (link_id, clicks, bots)
    select ${textColumn(rows, (row) => row.id)} collate "C", ${textColumn(rows, (row) => row.clicks)}::bigint,
      ${textColumn(rows, (row) => row.bots)}::bigint
    order by 1
    on conflict (link_id) do update set clicks = counts.clicks + excluded.clicks, bots = counts.bots + excluded.bots
  `.execute(locked);
}
