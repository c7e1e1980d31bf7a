import { type RawBuilder, sql } from 'kysely';

/** Selects links. Every field that is given must match. */
export interface ClickScope {
  linkId?: string;
  /** The stored names of domains. */
  domains?: string[];
  /** The links that have this tag now. */
  tag?: string;
}

export interface ClickFilter extends ClickScope {
  bot?: boolean;
  /** In milliseconds. `to` is not included. */
  from?: number;
  to?: number;
}

/** A SQL condition on the clicks table. If the filter is only a scope, it also works on the rollups table. */
export function matching({ linkId, domains, tag, bot, from, to }: ClickFilter): RawBuilder<boolean> {
  const conditions = [sql`true`];
  if (linkId !== undefined) conditions.push(sql`link_id = ${linkId}`);
  if (domains !== undefined) conditions.push(sql`domain = any(${domains}::text[])`);
  if (tag !== undefined) conditions.push(sql`link_id in (select id from link_list where tags @> ${[tag]}::text[])`);
  if (bot !== undefined) conditions.push(sql`bot = ${bot}`);
  if (from !== undefined) conditions.push(sql`at >= ${new Date(from)}`);
  if (to !== undefined) conditions.push(sql`at < ${new Date(to)}`);
  return sql`${sql.join(conditions, sql` and `)}`;
}
