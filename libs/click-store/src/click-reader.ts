import type { Tables } from '@waypost/database';
import { type Kysely, sql } from 'kysely';
import { type ClickFilter, matching } from './click-filter';
import type { StoredClick } from './enriched-click';

/** Selects a {@link StoredClick} from the table of clicks. */
export const clickColumns = sql`
  position, id, round(date_part('epoch', at) * 1000) as at, link_id as "linkId", domain, destination, bot, visitor,
  referrer, country, browser, system, device, utm_source as "utmSource", utm_medium as "utmMedium",
  utm_campaign as "utmCampaign", utm_term as "utmTerm", utm_content as "utmContent"`;

const positionsPerStride = 250_000;

export interface ClickPage {
  clicks: StoredClick[];
  /** Where to go on. It also moves past clicks that the filter left out, or that retention has dropped. */
  position: number;
  /** Whether to read again at once. */
  more: boolean;
}

/**
 * Reads stored clicks in the order they were committed. Positions are handed out under a lock that is held until the
 * commit, so no click ever appears behind a position that a reader has seen.
 */
export class ClickReader {
  constructor(private readonly database: Kysely<Tables>) {}

  /** The position of the newest click, or 0. */
  async head(): Promise<number> {
    return (await this.database.selectFrom('click_counter').select('position').executeTakeFirstOrThrow()).position;
  }

  /**
   * Up to `limit` clicks among the `reach` positions after a position, oldest first. Costs one small query when there
   * is nothing new.
   */
  async after(position: number, limit: number, filter: ClickFilter = {}, reach = Infinity): Promise<ClickPage> {
    // Knowing the first day that has such clicks spares planning a query on every partition.
    const { head, day } = await this.database
      .selectFrom('click_counter')
      .select('position as head')
      .select(sql<Date | null>`(select min(day) from click_days where last_position > ${position})`.as('day'))
      .executeTakeFirstOrThrow();
    if (day === null) return { clicks: [], position: Math.max(position, head), more: false };

    const end = Math.min(head, position + reach);
    const { rows } = await sql<StoredClick>`
      select ${clickColumns} from clicks
      where position > ${position} and position <= ${end} and at >= ${day} and ${matching(filter)}
      order by position limit ${limit}`.execute(this.database);
    const reached = rows[limit - 1]?.position ?? end;
    return { clicks: rows, position: reached, more: reached < head };
  }

  /** For a long walk. A page may be empty, so that a filter which few clicks pass cannot make one query time out. */
  stride(position: number, limit: number, filter: ClickFilter): Promise<ClickPage> {
    return this.after(position, limit, filter, positionsPerStride);
  }

  /** Up to `limit` clicks before a position, newest first. */
  async before(position: number, limit: number, filter: ClickFilter = {}): Promise<StoredClick[]> {
    const { rows } = await sql<StoredClick>`
      select ${clickColumns} from clicks where position < ${position} and ${matching(filter)}
      order by position desc limit ${limit}`.execute(this.database);
    return rows;
  }
}
