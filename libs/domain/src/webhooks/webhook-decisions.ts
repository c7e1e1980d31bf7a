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
