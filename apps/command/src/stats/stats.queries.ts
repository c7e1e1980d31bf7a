import { Injectable } from '@nestjs/common';
import { linkAggregate, type Principal, requireReadable } from '@waypost/domain';
import { Streams } from '@waypost/event-store';
import { domainsInScope } from '../base/auth/domain-scope';
import { Domains } from '../base/hosts/domains';
import { StatsReader } from './stats-reader';
import type { LinkStats, Stats, StatsFilter, StatsOptions } from './stats-schemas';

@Injectable()
export class StatsQueries {
  constructor(
    private readonly streams: Streams,
    private readonly domains: Domains,
    private readonly stats: StatsReader,
  ) {}

  async ofLink(id: string, options: StatsOptions, actor: Principal): Promise<LinkStats> {
    const link = requireReadable(actor, (await this.streams.load(linkAggregate, id)).state);
    return this.stats.ofLink(link.id, options);
  }

  ofLinks(filter: StatsFilter, actor: Principal): Promise<Stats> {
    const domains = domainsInScope(this.domains, actor, filter.domain);
    return this.stats.ofLinks({ domains, tag: filter.tag }, filter);
  }
}
