import type { Tables } from '@waypost/database';
import { type Kysely, sql } from 'kysely';
import { type ClickFilter, matching } from './click-filter';
import type { StoredClick } from './enriched-click';

/** Selects a {@link StoredClick} from the table of clicks. */
export const clickColumns = sql`
  position, id, round(date_part('epoch', at) * 1000) as at, link_id as "linkId", domain, destination, bot, visitor,
  referrer, country, browser, system, device, utm_source as "utmSource", utm_medium as "utmMedium",
  utm_campaign as "utmCampaign", utm_term as "utmTerm", utm_content as "utmContent"`;

const positionsPerScan = 250_000;

export interface ClickPage {
  clicks: StoredClick[];
  /** The position to continue from. It also moves past clicks that were filtered out or dropped by retention. */
  position: number;
  /** Whether to read again at once. */
  more: boolean;
}

/**
 * Reads stored clicks in commit order. Positions are assigned under a lock that is held until the commit, so no click
 * ever appears before a position that a reader has already seen.
 */
export class ClickReader {
  constructor(private readonly database: Kysely<Tables>) {}

  /** The position of the newest click, or 0. */
  async head(): Promise<number> {
    return (await this.database.selectFrom('click_counter').select('position').executeTakeFirstOrThrow()).position;
  }

  /**
   * Up to `limit` clicks among the next `maxPositions` positions, oldest first. It costs one small query when there is
   * nothing new.
   */
  async after(position: number, limit: number, filter: ClickFilter = {}, maxPositions = Infinity): Promise<ClickPage> {
    // Knowing the first day that has such clicks avoids planning the query on every partition.
    const { head, day } = await this.database
      .selectFrom('click_counter')
      .select('position as head')
      .select(sql<Date | null>`(select min(day) from click_days where last_position > ${position})`.as('day'))
      .executeTakeFirstOrThrow();
    if (day === null) return { clicks: [], position: Math.max(position, head), more: false };

    const end = Math.min(head, position + maxPositions);
    const { rows } = await sql<StoredClick>`
      select ${clickColumns} from clicks
      where position > ${position} and position <= ${end} and at >= ${day} and ${matching(filter)}
      order by position limit ${limit}`.execute(this.database);
    const reached = rows[limit - 1]?.position ?? end;
    return { clicks: rows, position: reached, more: reached < head };
  }

  /** Like `after`, but scans a bounded range, so that a selective filter cannot time out. A page may be empty. */
  scan(position: number, limit: number, filter: ClickFilter): Promise<ClickPage> {
    return this.after(position, limit, filter, positionsPerScan);
  }

  /** Up to `limit` clicks before a position, newest first. */
  async before(position: number, limit: number, filter: ClickFilter = {}): Promise<StoredClick[]> {
    const { rows } = await sql<StoredClick>`
      select ${clickColumns} from clicks where position < ${position} and ${matching(filter)}
      order by position desc limit ${limit}`.execute(this.database);
    return rows;
  }
}
