import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';
import {
  chooseWebhookSlot,
  streamOf,
  type Webhook,
  webhookAggregate,
  webhookSecretPrefix,
  type WebhookSettings,
  webhookSlots,
} from '@waypost/domain';
import { type Claim, EventStore, newId } from '@waypost/event-store';
import type { WebhookView } from './webhook-schemas';

const scope = 'webhook';

interface Secret {
  id: string;
  value: string;
}

export function newSigningSecret(webhookId: string): Secret {
  return { id: webhookSecretPrefix(webhookId) + newId(), value: `whsec_${randomBytes(32).toString('base64')}` };
}

export function newEndpoint(webhookId: string, url: URL): { endpoint: WebhookSettings['endpoint']; secret: Secret } {
  const urlId = webhookSecretPrefix(webhookId) + newId();
  return { endpoint: { origin: url.origin, urlId }, secret: { id: urlId, value: url.href } };
}

@Injectable()
export class Webhooks {
  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
  ) {}

  async freeSlot(): Promise<Claim> {
    return { scope, name: chooseWebhookSlot(await this.store.holders(scope, webhookSlots), Math.random()) };
  }

  /** The claims to release on deletion. Releasing a slot that another webhook holds has no effect. */
  slotsFor(id: string): (Claim & { stream: string })[] {
    return webhookSlots.map((name) => ({ scope, name, stream: streamOf(webhookAggregate, id) }));
  }

  async view(webhook: Webhook): Promise<WebhookView> {
    return (await this.loadViews([webhook]))(webhook);
  }

  /** Loads what the event log lacks (URLs and delivery counters), and returns a function that builds each view. */
  async loadViews(webhooks: Webhook[]): Promise<(webhook: Webhook) => WebhookView> {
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
