import type { Generated } from 'kysely';

export interface ClickTables {
  link_clicks: { link_id: string; clicks: Generated<number>; bots: Generated<number> };
  clicks: { at: Date; id: string; link_id: string; domain: string; bot: boolean; destination: string };
}
