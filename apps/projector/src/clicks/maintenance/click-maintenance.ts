import { Inject, Injectable } from '@nestjs/common';
import { DAY_MS, floorTo } from '@waypost/click-store';
import { Database } from '@waypost/database';
import { Jobs } from '@waypost/jobs';
import { SETTINGS, type Settings } from '@waypost/settings';
import { withClickLock } from '../count/click-lock';
import { dropPartition, ensurePartitions } from '../count/partitions';
import { VisitorSalts } from '../enrich/visitor-salts';

const everyHour = { every: 3_600_000 };

/** Creates partitions ahead of their day, and drops expired raw clicks and visitor salts. Rollups are kept. */
@Injectable()
export class ClickMaintenance {
  constructor(
    private readonly database: Database,
    @Inject(SETTINGS) private readonly settings: Settings,
    salts: VisitorSalts,
    jobs: Jobs,
  ) {
    jobs.schedule('click-partitions', everyHour, () => this.createUpcomingPartitions());
    jobs.schedule('click-retention', everyHour, async (stopping) => {
      await salts.destroyExpired();
      await this.dropExpired(stopping);
    });
  }

  private async createUpcomingPartitions(): Promise<void> {
    const today = floorTo(DAY_MS, Date.now());
    await withClickLock(this.database, (locked) => ensurePartitions(locked, [today, today + DAY_MS]));
  }

  private async dropExpired(stopping: AbortSignal): Promise<void> {
    const oldestKept = new Date(floorTo(DAY_MS, Date.now()) - this.settings.WAYPOST_CLICK_RETENTION_DAYS * DAY_MS);
    const partitioned = this.database.selectFrom('click_days').select('day').where('partitioned', '=', true);
    for (const { day } of await partitioned.where('day', '<', oldestKept).orderBy('day').execute()) {
      stopping.throwIfAborted();
      await withClickLock(this.database, (locked) => dropPartition(locked, day));
    }
  }
}
