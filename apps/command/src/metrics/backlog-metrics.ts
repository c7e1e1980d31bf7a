import { Injectable } from '@nestjs/common';
import { ClickStream } from '@waypost/click-stream';
import { Database } from '@waypost/database';
import { registerGauge } from '@waypost/metrics';
import { Redis } from 'ioredis';
import { sql } from 'kysely';

/** Counting stops here, so that a scrape stays cheap when many jobs are due. */
const maxCounted = 100_000;

/** The clicks and jobs that wait for the projector. */
@Injectable()
export class BacklogMetrics {
  constructor(
    private readonly database: Database,
    redis: Redis,
  ) {
    const clicks = new ClickStream(redis);
    registerGauge(
      { name: 'waypost_click_backlog', help: 'Clicks that wait in Redis for the projector.' },
      async () => (await clicks.backlog()).waiting,
    );
    registerGauge({ name: 'waypost_queue_depth', help: 'Background work that waits.', label: 'queue' }, () =>
      this.queueDepths(),
    );
  }

  /** Counted in PostgreSQL, because the queues in Redis hold only the next few jobs. */
  private async queueDepths(): Promise<Record<string, number>> {
    const due = (table: string): unknown =>
      sql`(select count(*) from (select from ${sql.table(table)} where due_at <= now() limit ${maxCounted}) due)`;
    const { rows } = await sql<Record<string, number>>`
      select ${due('title_requests')} as titles, ${due('link_checks')} as "link-checks",
        (select coalesce(sum(backlog), 0) from webhooks where not paused) as webhooks`.execute(this.database);
    return rows[0] ?? {};
  }
}
