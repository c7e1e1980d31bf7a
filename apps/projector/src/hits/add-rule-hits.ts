import type { HitCount } from '@waypost/click-stream';
import { sql } from 'kysely';
import type { Locked } from '../coordination/locking-transaction';

export async function addRuleHits(transaction: Locked, counts: Map<string, HitCount>): Promise<void> {
  const rows = [...counts]
    .filter(([id]) => /^[!-~]{1,200}$/.test(id))
    .map(([id, { hits, lastAt }]) => ({ rule_id: id, hits, last_hit_at: new Date(lastAt) }));
  await sql`
    insert into rule_hits select * from json_populate_recordset(null::rule_hits, ${JSON.stringify(rows)})
    on conflict (rule_id) do update
    set hits = rule_hits.hits + excluded.hits, last_hit_at = greatest(rule_hits.last_hit_at, excluded.last_hit_at)
  `.execute(transaction);
}
