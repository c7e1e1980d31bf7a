import { parseDestination, DomainError } from '@waypost/domain';
import type { Settings } from '@waypost/settings';

/** A scheme, a host and perhaps a port and a folder, without a final slash. */
export function parseOrigin(typed: string): string {
  const url = new URL(parseDestination(typed, 'origin'));
  if (!/^https?:$/.test(url.protocol) || url.href !== url.origin + url.pathname) {
    const detail =
      'origin: must be an http or https URL without a user, a query or a fragment, such as http://127.0.0.1:3000';
    throw new DomainError('invalid-url', detail, { field: 'origin' });
  }
  return url.href.replace(/\/+$/, '');
}

export function pointsToWaypost(): DomainError {
  return new DomainError(
    'redirect-loop',
    'origin: this is Waypost itself. Give the address at which the site listens.',
    {
      field: 'origin',
    },
  );
}

/** Other ways back, such as through DNS or another proxy, show only when a request returns. The redirect app sees those. */
export function isOwnAddress(url: URL, settings: Settings): boolean {
  const port = Number(url.port || (url.protocol === 'https:' ? 443 : 80));
  const hosts = ['localhost', '127.0.0.1', '0.0.0.0', '[::1]', '[::]', settings.WAYPOST_HOST];
  return port === settings.WAYPOST_PORT && hosts.includes(url.hostname);
}
