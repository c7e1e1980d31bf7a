import { type ApiKey, DomainError } from '@waypost/domain';
import { type Principal, canAccessDomain } from '../../base/auth/principal';

/** Whether every domain that a key would reach is within the principal's own reach. */
export function covers(principal: Principal, domains: string[] | null): boolean {
  return domains === null ? !principal.domains : domains.every((domain) => canAccessDomain(principal, domain));
}

export function requireManageable(principal: Principal, key: ApiKey | undefined): ApiKey {
  if (!key) throw DomainError.notFound('API key');
  if (covers(principal, key.domains)) return key;
  throw new DomainError('forbidden', 'That API key reaches domains that yours does not.');
}

export function requireGrantable(principal: Principal, domains: string[] | null): void {
  if (covers(principal, domains)) return;
  const detail = 'domains: your API key is limited to some domains, and can give access only to those. Name them.';
  throw new DomainError('forbidden', detail, { field: 'domains' });
}
