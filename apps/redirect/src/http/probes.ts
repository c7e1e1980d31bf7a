import type { IncomingMessage, ServerResponse } from 'node:http';
import { notReadyReason } from '@waypost/metrics';
import { parseTarget } from '@waypost/routing';
import { sendText } from './responses';

/** Answers a liveness or readiness probe. Returns false if the request is not one. */
export function answerProbe({ url = '' }: IncomingMessage, response: ServerResponse): boolean {
  const path = url.includes('/-/') && parseTarget(url).path;
  if (path === '/-/healthz') sendText(response, 200, 'ok\n');
  else if (path === '/-/readyz') void sendReadiness(response);
  else return false;
  return true;
}

async function sendReadiness(response: ServerResponse): Promise<void> {
  const cause = await notReadyReason();
  sendText(response, cause === undefined ? 200 : 503, `${cause ?? 'ready'}\n`);
}
