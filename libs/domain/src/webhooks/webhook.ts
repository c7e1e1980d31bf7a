import { z } from 'zod';
import { type Aggregate, idOf, type Recorded } from '../aggregate';
import { type EventOf, noData, secretId } from '../event-schema';

/** A webhook that lists this among its event types receives batches of clicks. */
export const CLICKS = 'clicks';

export const pauseReasons = ['manual', 'failing', 'gone'] as const;
export type PauseReason = (typeof pauseReasons)[number];

const settingsData = z.object({
  endpoint: z
    .object({ origin: z.string(), urlId: secretId })
    .describe('Only the origin is shown, because the rest of a URL is often a credential.'),
  events: z.array(z.string()).describe(`Event types, or \`${CLICKS}\`. Sorted.`),
  description: z.string().nullable(),
  maxBacklog: z.int(),
});

export type WebhookSettings = z.output<typeof settingsData>;

export interface Webhook extends WebhookSettings {
  id: string;
  /** Points to the signing secret, which no event holds. */
  secretId: string;
  formerSecret: { id: string; until: string } | null;
  paused: PauseReason | null;
  version: number;
  createdAt: string;
  updatedAt: string;
}

export const webhookEvents = {
  WebhookCreated: settingsData.extend({ secretId }),
  WebhookChanged: settingsData.partial(),
  WebhookSecretRotated: z.object({ secretId, overlapSeconds: z.int() }),
  WebhookPaused: z.object({ reason: z.enum(pauseReasons) }),
  WebhookResumed: noData,
  WebhookDeleted: noData,
};
export type WebhookEvent = EventOf<typeof webhookEvents>;

export const webhookAggregate: Aggregate<Webhook, WebhookEvent> = { category: 'webhook', evolve };

function evolve(webhook: Webhook | undefined, event: Recorded<WebhookEvent>): Webhook | undefined {
  const stamp = { version: event.version, updatedAt: event.at };
  switch (event.type) {
    case 'WebhookCreated':
      return { id: idOf(event.stream), ...event.data, formerSecret: null, paused: null, createdAt: event.at, ...stamp };
    case 'WebhookChanged':
      return webhook && { ...webhook, ...event.data, ...stamp };
    case 'WebhookSecretRotated': {
      const { secretId, overlapSeconds } = event.data;
      if (!webhook) return undefined;
      const until = new Date(Date.parse(event.at) + overlapSeconds * 1000).toISOString();
      const formerSecret = overlapSeconds > 0 ? { id: webhook.secretId, until } : null;
      return { ...webhook, secretId, formerSecret, ...stamp };
    }
    case 'WebhookPaused':
      return webhook && { ...webhook, paused: event.data.reason, ...stamp };
    case 'WebhookResumed':
      return webhook && { ...webhook, paused: null, ...stamp };
    case 'WebhookDeleted':
      return undefined;
  }
}

/** The secrets that sign a message sent now, newest first. */
export function signingSecretIds({ secretId, formerSecret }: Webhook, now: Date): string[] {
  return formerSecret && now < new Date(formerSecret.until) ? [secretId, formerSecret.id] : [secretId];
}

/** The ids of all of a webhook's secrets begin with this, so that they can be erased with it. */
export function webhookSecretPrefix(id: string): string {
  return `webhook-${id}-`;
}
