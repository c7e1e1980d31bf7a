import { Inject, Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';
import { SETTINGS, type Settings } from '@waypost/settings';
import { sql } from 'kysely';

const dayMs = 86_400_000;

/** Raw clicks lie in one partition for each day in UTC, so that old ones are dropped whole. */
@Injectable()
export class ClickPartitions {
  private readonly prepared = new Set<number>();

  constructor(
    private readonly database: Database,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async prepareFor(times: number[]): Promise<void> {
    const days = [...new Set(times.map((time) => Math.floor(time / dayMs)))];
    if (days.every((day) => this.prepared.has(day))) return;
    const oldestKept = Math.floor(Date.now() / dayMs) - this.settings.WAYPOST_CLICK_RETENTION_DAYS;

    await this.database.transaction().execute(async (transaction) => {
      await sql`select pg_advisory_xact_lock(hashtext('waypost click partitions'))`.execute(transaction);
      const { rows } = await sql<{ name: string }>`
        select inhrelid::regclass::text as name from pg_inherits where inhparent = 'clicks'::regclass`.execute(
        transaction,
      );
      for (const { name } of rows.filter((row) => row.name < nameOf(Math.min(oldestKept, ...days)))) {
        await sql`drop table ${sql.id(name)}`.execute(transaction);
      }
      for (const day of days) {
        await sql`
          create table if not exists ${sql.id(nameOf(day))} partition of clicks
          for values from (${sql.lit(startOf(day))}) to (${sql.lit(startOf(day + 1))})`.execute(transaction);
      }
    });
    // A day past the retention is not remembered: the next upkeep drops it again.
    for (const day of days) if (day > oldestKept) this.prepared.add(day);
  }
}

function startOf(day: number): string {
  return new Date(day * dayMs).toISOString();
}

function nameOf(day: number): string {
  return `clicks_${startOf(day).slice(0, 10).replaceAll('-', '')}`;
}
