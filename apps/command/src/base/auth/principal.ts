import { type Actor, type Link, DomainError, type Role, roles } from '@waypost/domain';

export { type Role, roles };

export interface Principal extends Actor {
  role: Role;
  /** The names of the only domains within reach. Undefined for all. */
  domains?: string[];
  /** Signed in with a password. Otherwise this is an API key. */
  isPerson?: boolean;
}

declare module 'fastify' {
  interface FastifyRequest {
    principal?: Principal;
  }
}

export function hasRole(principal: Principal, role: Role): boolean {
  return roles.indexOf(principal.role) >= roles.indexOf(role);
}

export function canAccessDomain(principal: Principal, domain: string): boolean {
  return principal.domains?.includes(domain) ?? true;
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
