import { Injectable } from '@nestjs/common';
import {
  type BreakdownRow,
  type ClickScope,
  clicksOf,
  type Dimension,
  matching,
  type Rollup,
  rollupColumns,
  Summary,
  WHOLE_DOMAIN,
} from '@waypost/click-store';
import { Database, type Tables } from '@waypost/database';
import { DomainError } from '@waypost/domain';
import { sql, type Transaction } from 'kysely';
import { Domains } from '../base/hosts/domains';
import { statsLimits } from './limits';
import { planQuery, type QueryPlan } from './query-plan';
import type { LinkStats, Stats, StatsOptions, TopLink } from './stats-schemas';
import { Timeline } from './timeline';

const rollupsPerFetch = 250;

type Snapshot = Transaction<Tables>;

@Injectable()
export class StatsReader {
  constructor(
    private readonly database: Database,
    private readonly domains: Domains,
  ) {}

  ofLink(linkId: string, options: StatsOptions): Promise<LinkStats> {
    return this.read({ linkId }, options, () => Promise.resolve({}));
  }

  ofLinks(scope: ClickScope, options: StatsOptions): Promise<Stats> {
    return this.read(scope, options, async (snapshot, plan, total) => {
      const topLinks = await this.topLinks(snapshot, scope, plan, options.top);
      const otherClicks = total - clicksOf(topLinks);
      if (otherClicks > 0) topLinks.push({ value: 'other', clicks: otherClicks, shortUrl: null, title: null });
      return { topLinks: topLinks.sort((a, b) => b.clicks - a.clicks) };
    });
  }

  /** Everything is read in one snapshot, so that the numbers agree while clicks arrive. */
  private async read<Extra>(
    scope: ClickScope,
    options: StatsOptions,
    readExtra: (snapshot: Snapshot, plan: QueryPlan, total: number) => Promise<Extra>,
  ): Promise<LinkStats & Extra> {
    const timeline = new Timeline(options, Date.now());
    const transaction = this.database.transaction().setIsolationLevel('repeatable read');
    return transaction.execute(async (snapshot) => {
      const plan = await planQuery(snapshot, scope, timeline);
      const summary = await summarise(snapshot, scope, plan);
      const { clicks, bots } = summary;
      const breakdowns = summary.breakdowns.map(({ dimension: { name, absent }, breakdown }) => [
        name,
        breakdown.rows(clicks, options.top, absent),
      ]);
      return {
        from: new Date(plan.from).toISOString(),
        to: new Date(plan.to).toISOString(),
        clicks,
        visitors: summary.visitors(),
        bots,
        series: timeline.series(summary.quarters),
        ...(Object.fromEntries(breakdowns) as Record<Dimension['name'], BreakdownRow[]>),
        ...(await readExtra(snapshot, plan, clicks)),
      };
    });
  }

  private async topLinks(snapshot: Snapshot, scope: ClickScope, plan: QueryPlan, top: number): Promise<TopLink[]> {
    const rawLinkIds = plan.rawClicks.filter((click) => !click.bot).map((click) => click.linkId);
    const { rows } = await sql<{
      id: string;
      clicks: number;
      domain: string;
      key: string | null;
      title: string | null;
    }>`
      select link_id as id, clicks, domain, link ->> 'key' as key, link -> 'settings' ->> 'title' as title
      from (
        select link_id, sum(clicks)::bigint as clicks from (
          select link_id, clicks from click_rollups
          where ${plan.rollups} and ${matching(scope)} and length(link_id) > 0 and clicks > 0
          union all select unnest(${rawLinkIds}::text[]), 1
        ) parts group by link_id order by 2 desc, link_id limit ${top}
      ) ranked left join link_list on id = link_id
      order by clicks desc, link_id`.execute(snapshot);
    return rows.map(({ id, clicks, domain, key, title }) => ({
      value: id,
      clicks,
      shortUrl: key === null ? null : this.domains.shortUrl(domain, key),
      title,
    }));
  }
}

/** A tag has no rollups of its own, because links gain and lose tags. It is summed from those of its links. */
async function summarise(snapshot: Snapshot, scope: ClickScope, plan: QueryPlan): Promise<Summary> {
  const summary = new Summary(statsLimits.breakdownValuesKept);
  summary.add(plan.rawClicks);

  const rollupScope =
    scope.linkId === undefined && scope.tag === undefined ? { ...scope, linkId: WHOLE_DOMAIN } : scope;
  await sql`
    declare rollups no scroll cursor for
    select ${rollupColumns} from click_rollups where ${plan.rollups} and ${matching(rollupScope)}`.execute(snapshot);
  for (const deadline = Date.now() + statsLimits.timeoutMs; Date.now() < deadline;) {
    const { rows } = await sql<Rollup>`fetch ${sql.lit(rollupsPerFetch)} from rollups`.execute(snapshot);
    for (const rollup of rows) summary.merge(rollup);
    if (rows.length < rollupsPerFetch) return summary;
  }
  throw new DomainError(
    'unavailable',
    'These statistics take too long to add up. Ask for a shorter range or fewer links.',
  );
}
