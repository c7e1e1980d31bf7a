import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { linkAggregate, requireReadable } from '@waypost/domain';
import { Streams } from '@waypost/event-store';
import { domainsInScope } from '../base/auth/domain-scope';
import { Domains } from '../base/hosts/domains';
import type { Caller } from '../base/auth/caller';
import { StatsReader } from './stats-reader';
import type { LinkStats, Stats, StatsFilter, StatsOptions } from './stats-schemas';

export class GetLinkStats extends Query<LinkStats> {
  constructor(
    readonly id: string,
    readonly options: StatsOptions,
    readonly caller: Caller,
  ) {
    super();
  }
}

@QueryHandler(GetLinkStats)
export class GetLinkStatsHandler implements IQueryHandler<GetLinkStats> {
  constructor(
    private readonly streams: Streams,
    private readonly stats: StatsReader,
  ) {}

  async execute({ id, options, caller }: GetLinkStats): Promise<LinkStats> {
    const link = requireReadable(caller.actor, (await this.streams.load(linkAggregate, id)).state);
    return this.stats.ofLink(link.id, options);
  }
}

export class GetStats extends Query<Stats> {
  constructor(
    readonly filter: StatsFilter,
    readonly caller: Caller,
  ) {
    super();
  }
}

@QueryHandler(GetStats)
export class GetStatsHandler implements IQueryHandler<GetStats> {
  constructor(
    private readonly domains: Domains,
    private readonly stats: StatsReader,
  ) {}

  execute({ filter, caller }: GetStats): Promise<Stats> {
    const domains = domainsInScope(this.domains, caller.actor, filter.domain);
    return this.stats.ofLinks({ domains, tag: filter.tag }, filter);
  }
}
