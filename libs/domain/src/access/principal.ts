import type { Actor } from '../aggregate';
import { DomainError } from '../domain-error';
import type { Link } from '../links/link';
import { type Role, roles } from './role';

/** An authenticated person or API key. */
export interface Principal extends Actor {
  role: Role;
  /** The names of the only domains it may use. Undefined for all. */
  domains?: string[];
  /** True for a person with a session, and unset for an API key. */
  isPerson?: boolean;
}

export function hasRole(principal: Principal, role: Role): boolean {
  return roles.indexOf(principal.role) >= roles.indexOf(role);
}

export function canAccessDomain(principal: Principal, domain: string): boolean {
  return principal.domains?.includes(domain) ?? true;
}

/** Null stands for all domains, including those that are added later. */
export function canAccessDomains(principal: Principal, domains: string[] | null): boolean {
  return domains === null ? !principal.domains : domains.every((domain) => canAccessDomain(principal, domain));
}

export function requireDomain(principal: Principal, domain: string): void {
  if (!canAccessDomain(principal, domain))
    throw new DomainError('forbidden', 'This API key is limited to other domains.');
}

export function requireAllDomains(principal: Principal): void {
  if (principal.domains)
    throw new DomainError('forbidden', 'This takes an API key that is not limited to some domains.');
}

export function requireReadable(principal: Principal, link: Link | undefined): Link {
  if (!link) throw DomainError.notFound('link');
  requireDomain(principal, link.domain);
  return link;
}

export function requireChangeable(principal: Principal, found: Link | undefined): Link {
  const link = requireReadable(principal, found);
  if (hasRole(principal, 'editor') || link.author.id === principal.id) return link;
  throw new DomainError(
    'forbidden',
    "An author may change only their own links. Changing another's takes the editor role.",
  );
}
