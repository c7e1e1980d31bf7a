import { Inject, Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';
import { linkAggregate, stateOf } from '@waypost/domain';
import { Streams } from '@waypost/event-store';
import { SETTINGS, type Settings } from '@waypost/settings';
import { type RawBuilder, sql } from 'kysely';
import { type Observation, verdictOf } from './verdict';

export interface Check {
  link_id: string;
  url_digest: string;
  url: string;
}

const failuresUntilBroken = 3;
const longestRetrySeconds = 600;
const maxLinksPerAnswer = 1000;
const maxSkippedPerTurn = 50;

/** Hands out the checks that are due, and stores what they find. */
@Injectable()
export class DueChecks {
  private readonly nextRound: RawBuilder<Date>;
  private readonly nextTry: RawBuilder<Date>;

  constructor(
    @Inject(SETTINGS) { WAYPOST_LINK_CHECK_SECONDS: seconds }: Settings,
    private readonly database: Database,
    private readonly streams: Streams,
  ) {
    this.nextRound = sql`now() + ${seconds} * interval '1 s'`;
    this.nextTry = sql`now() + ${Math.min(seconds, longestRetrySeconds)} * interval '1 s'`;
  }

  /** The host's most urgent check of a link that is active. Those of other links are put off on the way. */
  async next(host: string): Promise<Check | undefined> {
    const { rows } = await sql<Check & { enabled: boolean; clicks: number }>`
      select link_id, url_digest, url, enabled, coalesce(clicks, 0) as clicks
      from (
        select * from link_checks where host_digest = ${host} and due_at <= now()
        order by due_at limit ${maxSkippedPerTurn}
      ) due join checked_domains using (domain) left join link_clicks using (link_id)
      order by due_at`.execute(this.database);
    for (const check of rows) {
      const { state: link } = await this.streams.load(linkAggregate, check.link_id);
      const state = link && check.enabled ? stateOf(link, check.clicks, Date.now()) : undefined;
      if (state === 'active') return check;
      const start = state === 'scheduled' ? link?.settings.activeFrom : null;
      await sql`
        update link_checks set due_at = least(${start}::timestamptz, ${this.nextRound}),
          checked_at = null, status = null, error = null, failures = 0, broken = false
        where link_id = ${check.link_id} and url_digest = ${check.url_digest}`.execute(this.database);
    }
    return undefined;
  }

  /** One answer serves every link that is waiting for it. */
  async record({ url_digest }: Check, observation: Observation): Promise<void> {
    await sql`
      update link_checks set ${this.changesFor(observation)}
      where (link_id, url_digest) in (
        select link_id, url_digest from link_checks where url_digest = ${url_digest} and due_at <= now()
        order by due_at limit ${maxLinksPerAnswer} for update skip locked
      )`.execute(this.database);
  }

  private changesFor(observation: Observation): RawBuilder<unknown> {
    const seen = sql`checked_at = now(), status = ${observation.status}, error = ${observation.error}`;
    const settled = sql`(broken or failures + 1 >= ${failuresUntilBroken})`;
    switch (verdictOf(observation)) {
      case 'throttled':
        return sql`due_at = ${this.nextTry}`;
      case 'working':
      case 'unknown':
        return sql`${seen}, failures = 0, broken = false, due_at = ${this.nextRound}`;
      case 'gone':
        return sql`${seen}, failures = failures + 1, broken = true, due_at = ${this.nextRound}`;
      case 'failing':
        return sql`${seen}, failures = failures + 1, broken = ${settled},
          due_at = case when ${settled} then ${this.nextRound} else ${this.nextTry} end`;
    }
  }
}
