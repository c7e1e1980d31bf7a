import { randomBytes } from 'node:crypto';
import { webhookSecretPrefix, type WebhookSettings } from '@waypost/domain';
import { newId } from '@waypost/event-store';
import type { WebhookView, WebhookWithSecret } from './webhook-schemas';

const replayWarning =
  'secret: an earlier request with this Idempotency-Key made it, and a secret is not shown again. ' +
  'If that answer was lost, rotate the secret.';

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

export function withSecret(view: WebhookView, secret: string, replayed: boolean): WebhookWithSecret {
  return replayed ? { ...view, secret: null, warnings: [replayWarning] } : { ...view, secret };
}
