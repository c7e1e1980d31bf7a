import { Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';
import { limits } from '@waypost/domain';
import { sql } from 'kysely';
import { z } from 'zod';
import type { Page } from '../base/http/paging';
import { validate } from '../base/http/schema.pipe';
import type { LinkView } from '../links/link-schemas';
import { type LinkFilter, LinkList } from '../links/queries/link-list';
import { type Call, statsFormatMessage, statsOf } from './link-actions';
import type { Result, Tree } from './results';

type Sort = LinkFilter['sort'];

const sorts = new Map<string, Sort>([
  ['bottom', 'fewest-clicks'],
  ['last', 'newest'],
]);

const wholeNumber = (max: number): z.ZodType<number> => {
  const error = `must be a whole number from 0 to ${max}`;
  return z.coerce.number(error).int(error).min(0, error).max(max, error).default(0);
};
const rangeSchema = z.object({ limit: wholeNumber(Number.MAX_SAFE_INTEGER), start: wholeNumber(limits.yourlsStart) });

@Injectable()
export class StatsActions {
  constructor(
    private readonly links: LinkList,
    private readonly database: Database,
  ) {}

  async list(call: Call): Promise<Result> {
    const chosen = await this.choose(call);
    const links = Object.fromEntries(chosen.map((link, index) => [`link_${index + 1}`, statsOf(link)]));
    return success({ links: chosen.length > 0 ? links : undefined, stats: await this.count(call) });
  }

  async totals(call: Call): Promise<Result> {
    return success({ 'db-stats': await this.count(call) });
  }

  private async choose(call: Call): Promise<LinkView[]> {
    const { filter = '' } = call.fields;
    const range = validate(rangeSchema, call.fields, 'request');
    // Clients ask for a huge number to mean "all", and the totals tell them how many there are.
    const limit = Math.min(range.limit, limits.page);
    if (limit === 0) return [];
    if (filter !== 'rand' && filter !== 'random')
      return this.page(call, sorts.get(filter) ?? 'clicks', range.start, limit);
    const shuffled = (await this.page(call, 'newest', 0, limits.page)).map((link) => ({ link, order: Math.random() }));
    return shuffled
      .sort((a, b) => a.order - b.order)
      .slice(0, limit)
      .map(({ link }) => link);
  }

  private async page({ actor, domain }: Call, sort: Sort, start: number, limit: number): Promise<LinkView[]> {
    let cursor: string | undefined;
    const next = (count: number): Promise<Page<LinkView>> =>
      this.links.page({ domain, sort, cursor, limit: count }, { actor });
    for (let remaining = start; remaining > 0; remaining -= limits.page) {
      cursor = (await next(Math.min(remaining, limits.page))).next ?? undefined;
      if (cursor === undefined) return [];
    }
    return (await next(limit)).items;
  }

  private async count({ domain }: Call): Promise<Tree | undefined> {
    const { rows } = await sql<Tree>`
      select count(*) as total_links, coalesce(sum(clicks), 0)::bigint as total_clicks
      from link_list join link_clicks on link_id = id where domain = ${domain} and not trashed`.execute(this.database);
    return rows[0];
  }
}

function success(body: Tree): Result {
  return { status: 200, body: { ...body, statusCode: '200', message: 'success' }, simple: statsFormatMessage };
}
