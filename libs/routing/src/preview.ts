import { isbot } from 'isbot';
import type { Visit } from './visit';

/** A request that nobody has chosen to make: a link preview, a crawler, or a browser that fetches ahead. */
export function isPreview(
  { method, userAgent }: Pick<Visit, 'method' | 'userAgent'>,
  headers: Partial<Record<string, unknown>>,
): boolean {
  if (method === 'POST') return false;
  const purpose = String(headers['sec-purpose'] ?? headers.purpose ?? headers['x-purpose']);
  return (
    method === 'HEAD' ||
    method === 'OPTIONS' ||
    userAgent === '' ||
    isbot(userAgent) ||
    /prefetch|preview/i.test(purpose)
  );
}
