import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { apiKeyAggregate, canAccessDomains, requireManageableKey } from '@waypost/domain';
import { Streams } from '@waypost/event-store';
import { Domains } from '../../base/hosts/domains';
import type { Caller } from '../../base/auth/caller';
import { type Page, pageInMemory, type Paging } from '../../base/http/paging';
import { type ApiKeyView, apiKeyView } from './api-key-schemas';

export class GetApiKey extends Query<ApiKeyView> {
  constructor(
    readonly id: string,
    readonly caller: Caller,
  ) {
    super();
  }
}

@QueryHandler(GetApiKey)
export class GetApiKeyHandler implements IQueryHandler<GetApiKey> {
  constructor(
    private readonly streams: Streams,
    private readonly domains: Domains,
  ) {}

  async execute({ id, caller }: GetApiKey): Promise<ApiKeyView> {
    const { state } = await this.streams.load(apiKeyAggregate, id);
    return apiKeyView(requireManageableKey(caller.actor, state), this.domains);
  }
}

export class ListApiKeys extends Query<Page<ApiKeyView>> {
  constructor(
    readonly paging: Paging,
    readonly caller: Caller,
  ) {
    super();
  }
}

@QueryHandler(ListApiKeys)
export class ListApiKeysHandler implements IQueryHandler<ListApiKeys> {
  constructor(
    private readonly streams: Streams,
    private readonly domains: Domains,
  ) {}

  async execute({ paging, caller }: ListApiKeys): Promise<Page<ApiKeyView>> {
    const keys = (await this.streams.loadAll(apiKeyAggregate)).filter((key) =>
      canAccessDomains(caller.actor, key.domains),
    );
    const { items, next } = pageInMemory(keys, paging, (key) => key.id);
    return { items: items.map((key) => apiKeyView(key, this.domains)), next };
  }
}
