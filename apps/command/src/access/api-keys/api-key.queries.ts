import { Injectable } from '@nestjs/common';
import { apiKeyAggregate, canAccessDomains, type Principal, requireManageableKey } from '@waypost/domain';
import { Streams } from '@waypost/event-store';
import { Domains } from '../../base/hosts/domains';
import { type Page, pageInMemory, type Paging } from '../../base/http/paging';
import { type ApiKeyView, apiKeyView } from './api-key-schemas';

@Injectable()
export class ApiKeyQueries {
  constructor(
    private readonly streams: Streams,
    private readonly domains: Domains,
  ) {}

  async get(id: string, actor: Principal): Promise<ApiKeyView> {
    const { state } = await this.streams.load(apiKeyAggregate, id);
    return apiKeyView(requireManageableKey(actor, state), this.domains);
  }

  async list(paging: Paging, actor: Principal): Promise<Page<ApiKeyView>> {
    const keys = (await this.streams.loadAll(apiKeyAggregate)).filter((key) => canAccessDomains(actor, key.domains));
    const { items, next } = pageInMemory(keys, paging, (key) => key.id);
    return { items: items.map((key) => apiKeyView(key, this.domains)), next };
  }
}
