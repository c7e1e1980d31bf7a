import { Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';
import { requireWebhook, type Webhook, webhookAggregate } from '@waypost/domain';
import { EventStore, Streams } from '@waypost/event-store';
import { type Page, pageInMemory, type Paging } from '../base/http/paging';
import type { WebhookView } from './webhook-schemas';

@Injectable()
export class WebhookQueries {
  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
    private readonly streams: Streams,
  ) {}

  async get(id: string): Promise<WebhookView> {
    return this.view((await this.streams.load(webhookAggregate, id)).state);
  }

  async list(paging: Paging): Promise<Page<WebhookView>> {
    const { items, next } = pageInMemory(await this.streams.loadAll(webhookAggregate), paging, (webhook) => webhook.id);
    return { items: items.map(await this.loadViews(items)), next };
  }

  async view(found: Webhook | undefined): Promise<WebhookView> {
    const webhook = requireWebhook(found);
    return (await this.loadViews([webhook]))(webhook);
  }

  /** Loads what the event log lacks (URLs and delivery counters), and returns a function that builds each view. */
  private async loadViews(webhooks: Webhook[]): Promise<(webhook: Webhook) => WebhookView> {
    const urls = await this.store.secrets(webhooks.map(({ endpoint }) => endpoint.urlId));
    const rows = await this.database.selectFrom('webhooks').selectAll().execute();
    return ({ id, endpoint, events, description, maxBacklog, paused, version, createdAt, updatedAt }) => {
      const row = rows.find((candidate) => candidate.id === id);
      return {
        id,
        // A repeated Idempotency-Key can ask for a webhook that has been deleted since.
        url: urls.get(endpoint.urlId) ?? endpoint.origin,
        events,
        description,
        maxBacklog,
        state: paused ? 'paused' : 'active',
        pauseReason: paused,
        backlog: row?.backlog ?? 0,
        skipped: row?.skipped ?? 0,
        lastSkippedAt: row?.last_skipped_at?.toISOString() ?? null,
        failingSince: row?.failing_since?.toISOString() ?? null,
        version,
        createdAt,
        updatedAt,
      };
    };
  }
}
