import type { Generated } from 'kysely';

type Dimension = 'referrer' | 'country' | 'browser' | 'system' | 'device';
type Utm = `utm_${'source' | 'medium' | 'campaign' | 'term' | 'content'}`;

export interface ClickTables {
  link_clicks: { link_id: string; clicks: Generated<number>; bots: Generated<number>; carried: Generated<number> };
  click_counter: { position: number };
  clicks: Record<Dimension | Utm, string | null> & {
    position: number;
    at: Date;
    id: string;
    link_id: string;
    domain: string;
    bot: boolean;
    destination: string;
    visitor: string;
  };
  click_days: { day: Date; partitioned: boolean; last_position: Generated<number>; expired_through: Date | null };
  click_rollups: {
    link_id: string;
    span: 'quarter' | 'day';
    start: Date;
    domain: string;
    clicks: number;
    bots: number;
    detail: string;
    visitors: Buffer;
  };
  click_rebuild: { single: Generated<true>; next_day: Date };
  visitor_salts: { day: Date; salt: string; expires_at: Date };
  misses: { domain: string; path: string; hits: number; last_seen: Date; referrer: string | null };
  rule_hits: { rule_id: string; hits: number; last_hit_at: Date };
  added_tallies: { id: string; at: Generated<Date> };
}
