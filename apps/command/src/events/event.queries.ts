import { Injectable } from '@nestjs/common';
import { Database, type Tables } from '@waypost/database';
import {
  domainAggregate,
  eventTypes,
  eventView,
  type EventView,
  hasRole,
  linkAggregate,
  pageAggregate,
  type Principal,
  providedLinkAggregate,
  rewriteTagAggregate,
  ruleAggregate,
  streamOf,
  text,
  time,
} from '@waypost/domain';
import { recordedOf } from '@waypost/event-store';
import { type RawBuilder, type Selectable, sql } from 'kysely';
import { z } from 'zod';
import { domainsInScope } from '../base/auth/domain-scope';
import { Domains } from '../base/hosts/domains';
import { type Page, pageOf, pagingSchema, readCursor } from '../base/http/paging';

const type = z.enum(eventTypes);

export const eventFilterSchema = pagingSchema.extend({
  type: z
    .union([type, z.array(type)], `must be among ${eventTypes.join(', ')}`)
    .optional()
    .describe('Repeat it to ask for several.'),
  stream: text(300).optional(),
  actorId: text(300).optional(),
  domain: z.string().optional().describe('Only the events of this domain and of its links and rules.'),
  from: time.optional(),
  to: time.optional().describe('Not included.'),
  after: z
    .string()
    .regex(/^\d{1,15}$/, "must be an event's id")
    .optional()
    .describe('Only the events after the one with this id.'),
  sort: z.enum(['oldest', 'newest']).default('oldest'),
});
export type EventFilter = z.output<typeof eventFilterSchema>;

@Injectable()
export class EventQueries {
  constructor(
    private readonly database: Database,
    private readonly domains: Domains,
  ) {}

  async list(filter: EventFilter, actor: Principal): Promise<Page<EventView>> {
    const { type, stream, actorId, from, to, after } = filter;
    const [direction, comparison] = filter.sort === 'newest' ? [sql`desc`, sql`<`] : [sql`asc`, sql`>`];
    const cursor = readCursor(filter, z.int());
    const conditions = [this.visibleTo(actor, filter.domain)];
    if (cursor !== undefined) conditions.push(sql`position ${comparison} ${cursor}`);
    if (after !== undefined) conditions.push(sql`position > ${after}`);
    if (type !== undefined) conditions.push(sql`type in (${sql.join([type].flat())})`);
    if (stream !== undefined) conditions.push(sql`stream = ${stream}`);
    if (actorId !== undefined) conditions.push(sql`actor_id = ${actorId}`);
    if (from !== undefined) conditions.push(sql`at >= ${from}`);
    if (to !== undefined) conditions.push(sql`at < ${to}`);

    const { rows } = await sql<Selectable<Tables['events']>>`
      select * from events where ${sql.join(conditions, sql` and `)}
      order by position ${direction} limit ${filter.limit + 1}`.execute(this.database);
    const { items, next } = pageOf(rows, filter, (row) => row.position);
    return { items: items.map((row) => eventView(recordedOf(row))), next };
  }

  /** Only an admin of all domains sees the events of people, API keys and webhooks. */
  private visibleTo(principal: Principal, host: string | undefined): RawBuilder<unknown> {
    const names = domainsInScope(this.domains, principal, host);
    if (names) {
      return sql`(stream = any(${names.map((name) => streamOf(domainAggregate, name))}::text[]) or (
        select data ->> 'domain' from events first where first.stream = events.stream and first.version = 1
      ) = any(${names}::text[]))`;
    }
    if (hasRole(principal, 'admin')) return sql`true`;
    const visible = [
      linkAggregate,
      domainAggregate,
      ruleAggregate,
      rewriteTagAggregate,
      pageAggregate,
      providedLinkAggregate,
    ];
    return sql`split_part(stream, '-', 1) in (${sql.join(visible.map(({ category }) => category))})`;
  }
}
