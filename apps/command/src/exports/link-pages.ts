import { Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';
import type { Link } from '@waypost/domain';
import { sql } from 'kysely';
import type { Counts } from '../links/link-views';

export type CountedLink = Counts & { link: Link };

export interface LinkSelection {
  /** Undefined for all. */
  domains: string[] | undefined;
  /** Links created later are left out, so that an export finishes even while links are being created. */
  createdUntil: Date;
  onlyForwardPath?: boolean;
}

const pageSize = 1000;
/** A page ends early once its links take this much space. A compressed link counts as 20 times its stored size. */
const maxPageBytes = 2_000_000;

/** Walks the link list, oldest first. No transaction stays open between pages. */
@Injectable()
export class LinkPages {
  constructor(private readonly database: Database) {}

  async newestCreation(): Promise<Date> {
    const newest = this.database.selectFrom('link_list').select('created_at').orderBy('created_at', 'desc').limit(1);
    return (await newest.executeTakeFirst())?.created_at ?? new Date(0);
  }

  async *of(selection: LinkSelection): AsyncGenerator<CountedLink[]> {
    for (let page = await this.after(undefined, selection); page.length > 0;) {
      yield page;
      page = await this.after(page.at(-1)?.link, selection);
    }
  }

  private async after(last: Link | undefined, selection: LinkSelection): Promise<CountedLink[]> {
    const conditions = [sql`created_at <= ${selection.createdUntil}`];
    if (last) conditions.push(sql`(created_at, id) > (${last.createdAt}, ${last.id})`);
    // With `in` and one domain, PostgreSQL reads that domain's index in order.
    if (selection.domains) conditions.push(sql`domain in (${sql.join(selection.domains)})`);
    if (selection.onlyForwardPath) conditions.push(sql`link -> 'settings' ->> 'forwardPath' = 'true'`);
    const { rows } = await sql<CountedLink>`
      select link, clicks, bots from (
        select *, sum(bytes) over (order by created_at, id) - bytes as bytes_before from (
          select id, created_at, link,
            pg_column_size(link)::bigint * case when pg_column_compression(link) is null then 1 else 20 end as bytes
          from link_list where ${sql.join(conditions, sql` and `)} order by created_at, id limit ${pageSize}
        ) listed
      ) page, lateral (select clicks, bots from link_clicks where link_id = page.id limit 1) counts
      where bytes_before < ${maxPageBytes} order by created_at, id`.execute(this.database);
    return rows;
  }
}
