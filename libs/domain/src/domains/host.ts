import { DomainError } from '../domain-error';
import { parseUrl } from '../links/destination';

/**
 * The name under which the default domain is stored. Its host comes from a setting, so its links move along when that
 * setting changes.
 */
export const DEFAULT_DOMAIN = 'default';

/** A host as browsers send it: lower case and punycode, without a port or a final dot. */
export function parseHost(typed: string, field: string): string {
  const trimmed = typed.trim();
  const host = /[/\\?#@\p{Cc}]/u.test(trimmed) ? undefined : parseUrl(`http://${trimmed}`)?.hostname.replace(/\.$/, '');
  if (!host || host.length > 253 || !/^(?:[a-z0-9_-]{1,63}(?:\.[a-z0-9_-]{1,63})*|\[[0-9a-f:]+\])$/.test(host)) {
    throw DomainError.invalid(field, 'must be a host name such as go.example.com, without a scheme or a path');
  }
  return host;
}
