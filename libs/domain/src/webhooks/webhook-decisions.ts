import { DomainError } from '../domain-error';
import { limits } from '../limits';
import { differences } from '../values';
import type { PauseReason, Webhook, WebhookEvent, WebhookSettings } from './webhook';

export function createWebhook(settings: WebhookSettings, secretId: string): WebhookEvent[] {
  return [{ type: 'WebhookCreated', data: { ...settings, secretId } }];
}

export function changeWebhook(webhook: Webhook, settings: Partial<WebhookSettings>): WebhookEvent[] {
  const data = differences<WebhookSettings>(webhook, settings);
  return Object.keys(data).length > 0 ? [{ type: 'WebhookChanged', data }] : [];
}

export function rotateWebhookSecret(secretId: string, overlapSeconds: number): WebhookEvent[] {
  return [{ type: 'WebhookSecretRotated', data: { secretId, overlapSeconds } }];
}

export function pauseWebhook(webhook: Webhook, reason: PauseReason): WebhookEvent[] {
  return webhook.paused ? [] : [{ type: 'WebhookPaused', data: { reason } }];
}

export function resumeWebhook(webhook: Webhook): WebhookEvent[] {
  return webhook.paused ? [{ type: 'WebhookResumed', data: {} }] : [];
}

export function deleteWebhook(): WebhookEvent[] {
  return [{ type: 'WebhookDeleted', data: {} }];
}

export function requireWebhook(webhook: Webhook | undefined): Webhook {
  if (!webhook) throw DomainError.notFound('webhook');
  return webhook;
}

/** Each webhook claims one of these, so that concurrent creates cannot exceed the limit. */
export const webhookSlots = Array.from({ length: limits.webhooks }, (_, slot) => String(slot));

/** `random` is in [0, 1). A random choice keeps concurrent creates from all asking for the same slot. */
export function chooseWebhookSlot(taken: Pick<ReadonlySet<string>, 'has'>, random: number): string {
  const free = webhookSlots.filter((slot) => !taken.has(slot));
  const slot = free[Math.floor(random * free.length)];
  if (slot !== undefined) return slot;
  throw new DomainError('conflict', `There can be at most ${limits.webhooks} webhooks. Delete one first.`);
}

/** A delivery that is still pending is in the backlog already, so it can be sent again even if that is full. */
export function backlogAfterRedelivery({ maxBacklog }: Webhook, backlog: number, isPending: boolean): number {
  if (isPending) return backlog;
  if (backlog < maxBacklog) return backlog + 1;
  throw new DomainError('conflict', "This webhook's backlog is full. Wait until it shrinks, or raise maxBacklog.");
}
