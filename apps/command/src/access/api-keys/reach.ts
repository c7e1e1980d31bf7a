import { type ApiKey, Refusal } from '@waypost/domain';
import { type Principal, reaches } from '../principal';

/** Whether every domain that a key would reach is within the principal's own reach. */
export function covers(principal: Principal, domains: string[] | null): boolean {
  return domains === null ? !principal.domains : domains.every((domain) => reaches(principal, domain));
}

export function requireManageable(principal: Principal, key: ApiKey | undefined): ApiKey {
  if (!key) throw Refusal.notFound('API key');
  if (covers(principal, key.domains)) return key;
  throw new Refusal('forbidden', 'That API key reaches domains that yours does not.');
}

export function requireGrantable(principal: Principal, domains: string[] | null): void {
  if (covers(principal, domains)) return;
  const detail = 'domains: your API key is limited to some domains, and can give access only to those. Name them.';
  throw new Refusal('forbidden', detail, { field: 'domains' });
}
