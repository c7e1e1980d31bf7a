import { Injectable } from '@nestjs/common';
import { canAccessDomain, DEFAULT_DOMAIN, domainAggregate, type Principal, requireDomain } from '@waypost/domain';
import { Streams } from '@waypost/event-store';
import { Domains } from '../base/hosts/domains';
import { type Page, pageInMemory, type Paging } from '../base/http/paging';
import type { DomainView } from './domain-schemas';
import { existing, viewOf } from './domain-writer';

@Injectable()
export class DomainQueries {
  constructor(
    private readonly domains: Domains,
    private readonly streams: Streams,
  ) {}

  async get(host: string, actor: Principal): Promise<DomainView> {
    const name = this.domains.nameOf(host, 'host');
    requireDomain(actor, name);
    return viewOf(existing(await this.domains.find(name)), this.domains);
  }

  async list(paging: Paging, actor: Principal): Promise<Page<DomainView>> {
    const added = (await this.streams.loadAll(domainAggregate)).filter(({ name }) => name !== DEFAULT_DOMAIN);
    const views = [await this.domains.require(DEFAULT_DOMAIN), ...added]
      .filter(({ name }) => canAccessDomain(actor, name))
      .map((domain) => viewOf(domain, this.domains));
    return pageInMemory(views, paging, (view) => (view.isDefault ? '' : view.host));
  }
}
