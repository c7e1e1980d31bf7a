import { DomainError } from '../domain-error';
import { limits } from '../limits';
import { parseUrl } from '../links/destination';

/** Private addresses are not refused here but at each connection, because a host name's address can change. */
export function parseWebhookUrl(typed: string): URL {
  const refuse = (cause: string): DomainError => new DomainError('invalid-url', `url: ${cause}`, { field: 'url' });
  const url = parseUrl(typed.trim());
  if (!url || !['http:', 'https:'].includes(url.protocol)) {
    throw refuse('must be an http or https URL, such as https://example.com/hook');
  }
  if (url.href.length > limits.webhookUrl) {
    throw refuse(`must be at most ${limits.webhookUrl} characters long once it is percent-encoded`);
  }
  return url;
}
