import { Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';
import { ClickQuota } from '@waypost/route-store';
import { Redis } from 'ioredis';

const pageSize = 1000;

/** Starts the counters of links with `maxClicks` from the statistics. */
@Injectable()
export class AllowanceSeeder {
  private readonly allowance: ClickQuota;

  constructor(
    private readonly database: Database,
    redis: Redis,
  ) {
    this.allowance = new ClickQuota(redis);
  }

  async seed(linkIds: string[]): Promise<void> {
    if (linkIds.length === 0) return;
    const rows = await this.database.selectFrom('link_clicks').selectAll().where('link_id', 'in', linkIds).execute();
    const counted = new Map(rows.map((row) => [row.link_id, row.clicks]));
    await this.allowance.seed(linkIds.map((id) => ({ id, clicks: counted.get(id) ?? 0 })));
  }

  reseedIfLost(): Promise<void> {
    return this.allowance.reseedIfLost(async () => {
      for (let after: string | undefined = ''; after !== undefined;) {
        const ids: string[] = await this.limitedLinksAfter(after);
        await this.seed(ids);
        after = ids.at(-1);
      }
    });
  }

  private async limitedLinksAfter(id: string): Promise<string[]> {
    const query = this.database.selectFrom('link_list').select('id').where('max_clicks', 'is not', null);
    return (await query.where('id', '>', id).orderBy('id').limit(pageSize).execute()).map((row) => row.id);
  }
}
