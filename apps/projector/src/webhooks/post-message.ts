import type { DeliveryAttempt } from '@waypost/domain';
import { type Outbound, OutboundError, retryAfterMs } from '@waypost/outbound';
import { Webhook as Signer } from 'standardwebhooks';
import { webhookLimits } from '../limits';

const { timeoutMs } = webhookLimits;

export interface Endpoint {
  url: string;
  secrets: string[];
}

export interface Attempt extends DeliveryAttempt {
  at: string;
  durationMs: number;
}

/** Makes one signed request. The response's body is never read, and a redirect is a failure. */
export async function postMessage(
  outbound: Outbound,
  { url, secrets }: Endpoint,
  { id, body }: { id: string; body: string },
  signal: AbortSignal,
): Promise<Attempt> {
  const [now, started] = [new Date(), performance.now()];
  const headers = {
    'content-type': 'application/json',
    'webhook-id': id,
    'webhook-timestamp': String(Math.floor(now.getTime() / 1000)),
    'webhook-signature': secrets.map((secret) => new Signer(secret).sign(id, now, body)).join(' '),
  };
  const timed = (attempt: DeliveryAttempt): Attempt => ({
    at: now.toISOString(),
    durationMs: Math.round(performance.now() - started),
    ...attempt,
  });
  try {
    const response = await outbound.request({ url, method: 'POST', headers, body, timeoutMs, signal });
    const { status } = response;
    return timed({ status, error: errorFor(status), retryAfterMs: retryAfterMs(response.headers['retry-after']) });
  } catch (error) {
    if (!(error instanceof OutboundError)) throw error;
    return timed({ status: null, error: error.message });
  }
}

function errorFor(status: number): string | null {
  if (status >= 200 && status < 300) return null;
  return `The endpoint answered ${status}${status >= 300 && status < 400 ? ', and redirects are not followed' : ''}`;
}
