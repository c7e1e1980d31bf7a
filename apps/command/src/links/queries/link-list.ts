import { Injectable } from '@nestjs/common';
import { Database, searchForm } from '@waypost/database';
import { limits, type Link, linkStates, requireDomain, tagSchema, text, time } from '@waypost/domain';
import { type QueryResult, type RawBuilder, sql } from 'kysely';
import { z } from 'zod';
import type { Caller } from '../../base/auth/caller';
import { Domains } from '../../base/hosts/domains';
import { type Page, pageOf, pagingSchema, readCursor } from '../../base/http/paging';
import { queryBoolean } from '../../base/http/query-boolean';
import { checksOf, hasBrokenDestination } from '../link-checks';
import type { LinkView } from '../link-schemas';
import { type Counts, LinkViews } from '../link-views';
import { stateCondition } from './state-condition';

export const linkFilterSchema = pagingSchema.extend({
  q: text(limits.search).optional().describe('Words that must all be in the keys, URL, title, notes or tags.'),
  tag: z
    .union([tagSchema, z.array(tagSchema).max(limits.tags)])
    .optional()
    .describe('Repeat it to ask for several.'),
  domain: z.string().optional(),
  authorId: text(limits.tag).optional(),
  state: z
    .enum([...linkStates, 'all'])
    .optional()
    .describe('Left out, every link that is not in the trash.'),
  broken: queryBoolean().optional().describe('Whether the link check has flagged a destination.'),
  sort: z.enum(['newest', 'oldest', 'clicks', 'fewest-clicks']).default('newest'),
});
export type LinkFilter = z.output<typeof linkFilterSchema>;

type Row = Counts & { link: Link };

const id = z.string().regex(/^[\w-]+$/);
const byDate = {
  columns: ['created_at', 'id'],
  // The planner removes a left join unless a condition uses the clicks, so only the page's counts are read.
  join: sql`left join`,
  cursorSchema: z.tuple([time, id]),
  cursorOf: ({ link }: Row) => [link.createdAt, link.id],
};
const byClicks = {
  columns: ['clicks', 'link_id'],
  join: sql`join`,
  cursorSchema: z.tuple([z.int(), id]),
  cursorOf: (row: Row) => [row.clicks, row.link.id],
};
const orders = {
  newest: { ...byDate, descending: true },
  oldest: { ...byDate, descending: false },
  clicks: { ...byClicks, descending: true },
  'fewest-clicks': { ...byClicks, descending: false },
};

@Injectable()
export class LinkList {
  constructor(
    private readonly database: Database,
    private readonly domains: Domains,
    private readonly views: LinkViews,
  ) {}

  async page(filter: LinkFilter, caller: Caller): Promise<Page<LinkView>> {
    const now = new Date();
    const order = orders[filter.sort];
    const columns = order.columns.map((column) => sql.ref(column));
    const [direction, beyond] = order.descending ? [sql`desc`, sql`<`] : [sql`asc`, sql`>`];
    const after = readCursor<unknown[]>(filter, order.cursorSchema);

    const conditions = this.conditionsOf(filter, caller, now);
    if (after) conditions.push(sql`(${sql.join(columns)}) ${beyond} (${sql.join(after)})`);
    const ordering = sql.join(columns.map((column) => sql`${column} ${direction}`));
    const query = sql<Row>`
      select link, clicks, bots from (
        select id, created_at, link from link_list ${order.join} link_clicks on link_id = id
        where ${sql.join(conditions, sql` and `)} order by ${ordering} limit ${filter.limit + 1}
      ) page join link_clicks on link_id = id order by ${ordering}`;
    const { rows } = await (filter.q ? this.search(query) : query.execute(this.database));

    const { items, next } = pageOf(rows, filter, order.cursorOf);
    const links = items.map((row) => row.link);
    const checks = await checksOf(this.database, links);
    return { items: items.map((row) => this.views.of(row.link, row, now.getTime(), checks.get(row.link.id))), next };
  }

  /** The planner's defaults assume spinning disks. Starting parallel workers or JIT takes longer than the query. */
  private search(query: RawBuilder<Row>): Promise<QueryResult<Row>> {
    return this.database.transaction().execute(async (transaction) => {
      await sql`
        set local random_page_cost = 1.1; set local max_parallel_workers_per_gather = 0; set local jit = off
      `.execute(transaction);
      return query.execute(transaction);
    });
  }

  private conditionsOf(filter: LinkFilter, { actor }: Caller, now: Date): RawBuilder<unknown>[] {
    const { q = '', tag, domain, authorId, state, broken } = filter;
    const words = searchForm(q).split(/\s+/).filter(Boolean);
    const conditions = words.map((word) => sql`search like ${`%${word.replace(/[\\%_]/g, '\\$&')}%`}`);
    if (state === undefined) conditions.push(sql`not trashed`);
    else conditions.push(state === 'all' ? sql`true` : stateCondition(state, now));
    if (broken !== undefined) {
      const isBroken = sql`${stateCondition('active', now)} and ${hasBrokenDestination}`;
      conditions.push(broken ? isBroken : sql`not (${isBroken})`);
    }
    if (tag !== undefined) conditions.push(sql`tags @> ${[tag].flat()}::text[]`);
    if (authorId !== undefined) conditions.push(sql`link -> 'author' ->> 'id' = ${authorId}`);
    if (domain !== undefined) {
      const name = this.domains.nameOf(domain);
      requireDomain(actor, name);
      conditions.push(sql`domain = ${name}`);
    } else if (actor.domains) conditions.push(sql`domain = any(${actor.domains}::text[])`);
    return conditions;
  }
}
