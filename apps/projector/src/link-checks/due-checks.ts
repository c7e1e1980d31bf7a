import { Inject, Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';
import { linkAggregate, linkCheckLimits, linkCheckOutcome, type RequestResult, stateOf } from '@waypost/domain';
import { Streams } from '@waypost/event-store';
import { SETTINGS, type Settings } from '@waypost/settings';
import { type RawBuilder, sql } from 'kysely';

export interface Check {
  link_id: string;
  url_digest: string;
  url: string;
}

const maxLinksPerResult = 1000;
const maxSkippedPerJob = 50;

/** Finds the checks that are due, and stores their results. */
@Injectable()
export class DueChecks {
  private readonly nextRegularCheck: RawBuilder<Date>;
  private readonly nextRetry: RawBuilder<Date>;

  constructor(
    @Inject(SETTINGS) { WAYPOST_LINK_CHECK_SECONDS: seconds }: Settings,
    private readonly database: Database,
    private readonly streams: Streams,
  ) {
    this.nextRegularCheck = sql`now() + ${seconds} * interval '1 s'`;
    this.nextRetry = sql`now() + ${Math.min(seconds, linkCheckLimits.retryDelayMs / 1000)} * interval '1 s'`;
  }

  /** Returns the host's most overdue check of an active link. Checks of inactive links before it are postponed. */
  async next(host: string): Promise<Check | undefined> {
    const { rows } = await sql<Check & { enabled: boolean; clicks: number }>`
      select link_id, url_digest, url, enabled, coalesce(clicks, 0) as clicks
      from (
        select * from link_checks where host_digest = ${host} and due_at <= now()
        order by due_at limit ${maxSkippedPerJob}
      ) due join checked_domains using (domain) left join link_clicks using (link_id)
      order by due_at`.execute(this.database);
    for (const check of rows) {
      const { state: link } = await this.streams.load(linkAggregate, check.link_id);
      const state = link && check.enabled ? stateOf(link, check.clicks, Date.now()) : undefined;
      if (state === 'active') return check;
      const start = state === 'scheduled' ? link?.settings.activeFrom : null;
      await sql`
        update link_checks set due_at = least(${start}::timestamptz, ${this.nextRegularCheck}),
          checked_at = null, status = null, error = null, failures = 0, broken = false
        where link_id = ${check.link_id} and url_digest = ${check.url_digest}`.execute(this.database);
    }
    return undefined;
  }

  /** Stores the result for every link whose check of this URL is due. */
  async record({ url_digest }: Check, result: RequestResult): Promise<void> {
    await sql`
      update link_checks set ${this.changesFor(result)}
      where (link_id, url_digest) in (
        select link_id, url_digest from link_checks where url_digest = ${url_digest} and due_at <= now()
        order by due_at limit ${maxLinksPerResult} for update skip locked
      )`.execute(this.database);
  }

  private changesFor(result: RequestResult): RawBuilder<unknown> {
    const lastResult = sql`checked_at = now(), status = ${result.status}, error = ${result.error}`;
    const isBroken = sql`(broken or failures + 1 >= ${linkCheckLimits.failuresUntilBroken})`;
    switch (linkCheckOutcome(result)) {
      case 'throttled':
        return sql`due_at = ${this.nextRetry}`;
      case 'working':
      case 'unknown':
        return sql`${lastResult}, failures = 0, broken = false, due_at = ${this.nextRegularCheck}`;
      case 'gone':
        return sql`${lastResult}, failures = failures + 1, broken = true, due_at = ${this.nextRegularCheck}`;
      case 'failing':
        return sql`${lastResult}, failures = failures + 1, broken = ${isBroken},
          due_at = case when ${isBroken} then ${this.nextRegularCheck} else ${this.nextRetry} end`;
    }
  }
}
