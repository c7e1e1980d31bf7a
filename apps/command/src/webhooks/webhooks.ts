import { randomBytes, randomInt } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';
import {
  limits,
  DomainError,
  streamOf,
  type Webhook,
  webhookAggregate,
  webhookSecretPrefix,
  type WebhookSettings,
} from '@waypost/domain';
import { type Claim, EventStore, newId } from '@waypost/event-store';
import type { WebhookView } from './webhook-schemas';

/** Each webhook claims a numbered slot. Senders have room for that many only, so no race may pass the limit. */
const scope = 'webhook';
const slots = Array.from({ length: limits.webhooks }, (_, slot) => String(slot));

interface Secret {
  id: string;
  value: string;
}

export function requireWebhook(webhook: Webhook | undefined): Webhook {
  if (!webhook) throw DomainError.notFound('webhook');
  return webhook;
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
    const taken = await this.store.holders(scope, slots);
    const free = slots.filter((slot) => !taken.has(slot));
    const name = free.length > 0 ? free[randomInt(free.length)] : undefined;
    if (name !== undefined) return { scope, name };
    throw new DomainError('conflict', `There can be at most ${limits.webhooks} webhooks. Delete one first.`);
  }

  /** To be released: a claim is given up only by the stream that holds it. */
  slotsFor(id: string): (Claim & { stream: string })[] {
    return slots.map((name) => ({ scope, name, stream: streamOf(webhookAggregate, id) }));
  }

  async view(webhook: Webhook): Promise<WebhookView> {
    return (await this.viewer([webhook]))(webhook);
  }

  /** Reads what the log does not hold of these webhooks: their URLs, and how their deliveries are going. */
  async viewer(webhooks: Webhook[]): Promise<(webhook: Webhook) => WebhookView> {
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
