import type { InactiveState, LinkState } from '@waypost/domain';
import { type RawBuilder, sql } from 'kysely';

/**
 * `stateOf` as a condition on a row of link_list joined with link_clicks. It is a conjunction and not a CASE, so that
 * the planner can estimate it and use the partial indexes. test/links/link-states.spec.ts compares it with `stateOf`.
 */
export function stateCondition(state: LinkState, now: Date): RawBuilder<unknown> {
  // The first cause that applies gives the state. A link is active if none does.
  const causes: Record<InactiveState, RawBuilder<unknown>> = {
    trashed: sql`trashed`,
    disabled: sql`disabled`,
    scheduled: sql`active_from is not null and active_from > ${now}`,
    expired: sql`expires_at is not null and expires_at <= ${now}`,
    'used-up': sql`max_clicks is not null and clicks >= max_clicks`,
  };
  const conditions: RawBuilder<unknown>[] = [];
  for (const [name, cause] of Object.entries(causes)) {
    conditions.push(name === state ? sql`(${cause})` : sql`not (${cause})`);
    if (name === state) break;
  }
  return sql.join(conditions, sql` and `);
}
