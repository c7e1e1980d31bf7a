import { Injectable } from '@nestjs/common';
import { matching } from '@waypost/click-store';
import { Database, type Tables } from '@waypost/database';
import { limits, type Principal, text } from '@waypost/domain';
import { sql } from 'kysely';
import { z } from 'zod';
import { domainsInScope } from '../base/auth/domain-scope';
import { Domains } from '../base/hosts/domains';
import { type Page, pageOf, pagingSchema, readCursor } from '../base/http/paging';

export const missViewSchema = z
  .object({
    domain: z.string(),
    path: z.string().describe('As it was sent: still percent-encoded.'),
    hits: z.int(),
    lastSeen: z.iso.datetime(),
    referrer: z.string().nullable().describe('The last page known to link here, without its query.'),
  })
  .meta({ id: 'Miss' });
export type MissView = z.output<typeof missViewSchema>;

export const missFilterSchema = pagingSchema.extend({
  domain: z.string().optional(),
  q: text(limits.search).optional().describe('Only the paths that hold this text, in any case.'),
  sort: z.enum(['hits', 'newest']).default('hits'),
});
export type MissFilter = z.output<typeof missFilterSchema>;

/** Negated, so that (rank, domain, path) sorts in one direction and a cursor is a single row comparison. */
const ranks = { hits: sql`-hits`, newest: sql`-round(date_part('epoch', last_seen) * 1000)::bigint` };

@Injectable()
export class MissQueries {
  constructor(
    private readonly database: Database,
    private readonly domains: Domains,
  ) {}

  async list(filter: MissFilter, actor: Principal): Promise<Page<MissView>> {
    const { sort, q } = filter;
    const conditions = [matching({ domains: domainsInScope(this.domains, actor, filter.domain) })];
    const cursor = readCursor(filter, z.tuple([z.literal(sort), z.int(), text(1000), text(1000)]));
    if (cursor) conditions.push(sql`(${ranks[sort]}, domain, path) > (${sql.join(cursor.slice(1))})`);
    if (q !== undefined) {
      conditions.push(sql`(strpos(lower(path), lower(${q})) > 0 or strpos(lower(path), lower(${encodeURI(q)})) > 0)`);
    }
    const { rows } = await sql<Tables['misses'] & { rank: number }>`
      select *, ${ranks[sort]} as rank from misses where ${sql.join(conditions, sql` and `)}
      order by rank, domain, path limit ${filter.limit + 1}`.execute(this.database);
    const { items, next } = pageOf(rows, filter, (row) => [sort, row.rank, row.domain, row.path]);
    return { items: items.map((row) => this.viewOf(row)), next };
  }

  private viewOf({ domain, path, hits, last_seen, referrer }: Tables['misses']): MissView {
    return { domain: this.domains.hostOf(domain), path, hits, lastSeen: last_seen.toISOString(), referrer };
  }
}
