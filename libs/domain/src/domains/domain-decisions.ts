import { DomainError } from '../domain-error';
import { differences } from '../values';
import { defaultDomainSettings, type Domain, type DomainEvent, type DomainSettings } from './domain';
import { DEFAULT_DOMAIN } from './host';

export function createDomain(existing: Domain | undefined, settings: Partial<DomainSettings>): DomainEvent[] {
  if (existing) throw new DomainError('conflict', 'host: this domain exists already.', { field: 'host' });
  return [{ type: 'DomainCreated', data: { ...defaultDomainSettings, ...settings } }];
}

export function changeDomain(domain: Domain, settings: Partial<DomainSettings>): DomainEvent[] {
  const data = differences(domain.settings, settings);
  return Object.keys(data).length > 0 ? [{ type: 'DomainChanged', data }] : [];
}

export function deleteDomain(domain: Domain, holds: { links: boolean; rules: boolean }): DomainEvent[] {
  if (domain.name === DEFAULT_DOMAIN) throw new DomainError('conflict', 'The default domain cannot be deleted.');
  if (holds.links)
    throw new DomainError('conflict', 'This domain still has links, perhaps in the trash. Purge them first.');
  if (holds.rules) throw new DomainError('conflict', 'This domain still has rules. Delete them first.');
  return [{ type: 'DomainDeleted', data: {} }];
}
