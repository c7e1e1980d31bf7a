import { DomainError } from '../domain-error';
import { limits } from '../limits';
import { parseDestination } from '../links/destination';
import { differences } from '../values';
import { defaultDomainSettings, type Domain, type DomainEvent, type DomainSettings } from './domain';
import { DEFAULT_DOMAIN } from './host';

/** Returns the settings with each URL in them as it is stored. */
export function parseDomainUrls(
  typed: Partial<DomainSettings>,
  extraSchemes: readonly string[],
): Partial<DomainSettings> {
  const settings = { ...typed };
  for (const field of ['homeUrl', 'notFoundUrl'] as const) {
    const url = settings[field];
    if (typeof url === 'string') settings[field] = parseDestination(url, field, extraSchemes);
  }
  if (typeof settings.origin === 'string') settings.origin = parseOrigin(settings.origin);
  return settings;
}

/** An origin is a scheme, a host and perhaps a port and a folder, without a final slash. */
function parseOrigin(typed: string): string {
  const url = new URL(parseDestination(typed, 'origin'));
  if (!/^https?:$/.test(url.protocol) || url.href !== url.origin + url.pathname) {
    const detail =
      'origin: must be an http or https URL without a user, a query or a fragment, such as http://127.0.0.1:3000';
    throw new DomainError('invalid-url', detail, { field: 'origin' });
  }
  return url.href.replace(/\/+$/, '');
}

export function createDomain(
  existing: Domain | undefined,
  settings: Partial<DomainSettings>,
  domainCount = 0,
): DomainEvent[] {
  if (existing) throw new DomainError('conflict', 'host: this domain exists already.', { field: 'host' });
  if (domainCount >= limits.domains)
    throw DomainError.invalid('host', `there can be at most ${limits.domains} domains`);
  return [{ type: 'DomainCreated', data: { ...defaultDomainSettings, ...settings } }];
}

export function changeDomain(domain: Domain, settings: Partial<DomainSettings>): DomainEvent[] {
  const data = differences(domain.settings, settings);
  return Object.keys(data).length > 0 ? [{ type: 'DomainChanged', data }] : [];
}

export function deleteDomain(domain: Domain, has: { links: boolean; rules: boolean }): DomainEvent[] {
  if (domain.name === DEFAULT_DOMAIN) throw new DomainError('conflict', 'The default domain cannot be deleted.');
  if (has.links)
    throw new DomainError('conflict', 'This domain still has links, perhaps in the trash. Purge them first.');
  if (has.rules) throw new DomainError('conflict', 'This domain still has rules. Delete them first.');
  return [{ type: 'DomainDeleted', data: {} }];
}
