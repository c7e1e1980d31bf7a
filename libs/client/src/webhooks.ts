import { Webhook } from 'standardwebhooks';
import type { Click, Event } from './generated/schema';

export interface ClickBatch {
  id: string;
  type: 'clicks';
  at: string;
  data: { clicks: Omit<Click, 'position'>[] };
}

/** What a webhook receives. Its `type` tells which. */
export type WebhookMessage = Event | ClickBatch;

/** The headers of a Fetch API request, or of a `node:http` one. */
export type WebhookHeaders = { get(name: string): string | null } | Record<string, string | string[] | undefined>;

/** A request is not from Waypost, has been altered, or is too old. */
export class WebhookVerificationError extends Error {
  override readonly name = 'WebhookVerificationError';
}

/**
 * Checks the signature and the timestamp of a webhook request, and returns its message.
 *
 * @param body the bytes as they arrived, before any parsing
 */
export function verifyWebhook(secret: string, body: string | Uint8Array, headers: WebhookHeaders): WebhookMessage {
  // A malformed secret or an already parsed body is the receiver's bug, and must not look like a forged request.
  const webhook = new Webhook(secret);
  if (typeof body !== 'string' && !ArrayBuffer.isView(body)) {
    throw new TypeError('body must be the raw request body, as a string or bytes');
  }
  const signed = ['webhook-id', 'webhook-timestamp', 'webhook-signature'].map(
    (name) => [name, headerOf(headers, name)] as const,
  );
  try {
    return webhook.verify(body, Object.fromEntries(signed)) as WebhookMessage;
  } catch (cause) {
    throw new WebhookVerificationError(cause instanceof Error ? cause.message : String(cause), { cause });
  }
}

function headerOf(headers: WebhookHeaders, name: string): string {
  if (typeof headers.get === 'function') return headers.get(name) ?? '';
  const value: unknown = Object.entries(headers).find(([key]) => key.toLowerCase() === name)?.[1];
  return [value].flat().join(' ');
}
