import { type Outbound, OutboundError, retryAfterMs } from '@waypost/outbound';
import { Webhook as Signer } from 'standardwebhooks';
import type { Delivery } from './backlog';

const timeoutMs = 10_000;

export interface Endpoint {
  url: string;
  secrets: string[];
}

export interface Posted {
  attempt: Delivery['attempts'][number];
  /** How long the endpoint has asked to be left alone. */
  askedMs?: number;
}

/** One signed request. The answer's body is never read, and a redirect is a failure. */
export async function postMessage(
  outbound: Outbound,
  { url, secrets }: Endpoint,
  { id, body }: { id: string; body: string },
  signal: AbortSignal,
): Promise<Posted> {
  const [now, started] = [new Date(), performance.now()];
  const headers = {
    'content-type': 'application/json',
    'webhook-id': id,
    'webhook-timestamp': String(Math.floor(now.getTime() / 1000)),
    'webhook-signature': secrets.map((secret) => new Signer(secret).sign(id, now, body)).join(' '),
  };
  const ended = (status: number | null, error: string | null): Posted['attempt'] => ({
    at: now.toISOString(),
    durationMs: Math.round(performance.now() - started),
    status,
    error,
  });
  try {
    const answer = await outbound.request({ url, method: 'POST', headers, body, timeoutMs, signal });
    const busy = answer.status === 429 || answer.status === 503;
    return {
      attempt: ended(answer.status, faultOf(answer.status)),
      askedMs: busy ? retryAfterMs(answer.headers['retry-after']) : undefined,
    };
  } catch (error) {
    if (!(error instanceof OutboundError)) throw error;
    return { attempt: ended(null, error.message) };
  }
}

function faultOf(status: number): string | null {
  if (status >= 200 && status < 300) return null;
  return `The endpoint answered ${status}${status >= 300 && status < 400 ? ', and redirects are not followed' : ''}`;
}
