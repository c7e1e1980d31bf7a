import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { requireWebhook, webhookAggregate } from '@waypost/domain';
import { Streams } from '@waypost/event-store';
import { type Page, pageInMemory, type Paging } from '../base/http/paging';
import type { WebhookView } from './webhook-schemas';
import { Webhooks } from './webhooks';

export class GetWebhook extends Query<WebhookView> {
  constructor(readonly id: string) {
    super();
  }
}

@QueryHandler(GetWebhook)
export class GetWebhookHandler implements IQueryHandler<GetWebhook> {
  constructor(
    private readonly streams: Streams,
    private readonly webhooks: Webhooks,
  ) {}

  async execute({ id }: GetWebhook): Promise<WebhookView> {
    return this.webhooks.view(requireWebhook((await this.streams.load(webhookAggregate, id)).state));
  }
}

export class ListWebhooks extends Query<Page<WebhookView>> {
  constructor(readonly paging: Paging) {
    super();
  }
}

@QueryHandler(ListWebhooks)
export class ListWebhooksHandler implements IQueryHandler<ListWebhooks> {
  constructor(
    private readonly streams: Streams,
    private readonly webhooks: Webhooks,
  ) {}

  async execute({ paging }: ListWebhooks): Promise<Page<WebhookView>> {
    const { items, next } = pageInMemory(await this.streams.loadAll(webhookAggregate), paging, (webhook) => webhook.id);
    return { items: items.map(await this.webhooks.loadViews(items)), next };
  }
}
