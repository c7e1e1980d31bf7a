import { Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';
import type { Link } from '@waypost/domain';
import { ClickQuota } from '@waypost/route-store';
import { upsertImportedTotals } from '../link-list/imported-totals';

const pageSize = 1000;

/** Initialises the Redis counters of links that have `maxClicks`, from the statistics. */
@Injectable()
export class ClickQuotaSeeder {
  constructor(
    private readonly database: Database,
    private readonly quota: ClickQuota,
  ) {}

  async seed(links: Link[]): Promise<void> {
    // An imported total counts against the quota, and the link list projection may not have stored it yet.
    const imported = links.filter((link) => link.carriedClicks);
    if (imported.length > 0) await upsertImportedTotals(imported).execute(this.database);
    await this.seedIds(links.map((link) => link.id));
  }

  reseedIfLost(): Promise<void> {
    return this.quota.reseedIfLost(async () => {
      const withQuota = this.database.selectFrom('link_list').select('id').where('max_clicks', 'is not', null);
      for (let after: string | undefined = ''; after !== undefined;) {
        const page = withQuota.where('id', '>', after).orderBy('id').limit(pageSize);
        const ids: string[] = (await page.execute()).map((row) => row.id);
        await this.seedIds(ids);
        after = ids.at(-1);
      }
    });
  }

  private async seedIds(linkIds: string[]): Promise<void> {
    if (linkIds.length === 0) return;
    const rows = await this.database.selectFrom('link_clicks').selectAll().where('link_id', 'in', linkIds).execute();
    const counted = new Map(rows.map((row) => [row.link_id, row.clicks]));
    await this.quota.seed(linkIds.map((id) => ({ id, clicks: counted.get(id) ?? 0 })));
  }
}
