import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { canAccessDomain, DEFAULT_DOMAIN, domainAggregate, requireDomain } from '@waypost/domain';
import { Streams } from '@waypost/event-store';
import type { Caller } from '../base/auth/caller';
import { type Page, pageInMemory, type Paging } from '../base/http/paging';
import type { DomainView } from './domain-schemas';
import { existing, viewOf } from './domain-writer';
import { Domains } from '../base/hosts/domains';

export class GetDomain extends Query<DomainView> {
  constructor(
    readonly host: string,
    readonly caller: Caller,
  ) {
    super();
  }
}

@QueryHandler(GetDomain)
export class GetDomainHandler implements IQueryHandler<GetDomain> {
  constructor(private readonly domains: Domains) {}

  async execute({ host, caller }: GetDomain): Promise<DomainView> {
    const name = this.domains.nameOf(host, 'host');
    requireDomain(caller.actor, name);
    return viewOf(existing(await this.domains.find(name)), this.domains);
  }
}

export class ListDomains extends Query<Page<DomainView>> {
  constructor(
    readonly paging: Paging,
    readonly caller: Caller,
  ) {
    super();
  }
}

@QueryHandler(ListDomains)
export class ListDomainsHandler implements IQueryHandler<ListDomains> {
  constructor(
    private readonly domains: Domains,
    private readonly streams: Streams,
  ) {}

  async execute({ paging, caller }: ListDomains): Promise<Page<DomainView>> {
    const added = (await this.streams.loadAll(domainAggregate)).filter(({ name }) => name !== DEFAULT_DOMAIN);
    const views = [await this.domains.require(DEFAULT_DOMAIN), ...added]
      .filter(({ name }) => canAccessDomain(caller.actor, name))
      .map((domain) => viewOf(domain, this.domains));
    return pageInMemory(views, paging, (view) => (view.isDefault ? '' : view.host));
  }
}
