import { type Principal, requireDomain, tagSchema } from '@waypost/domain';
import { z } from 'zod';
import type { Domains } from '../hosts/domains';

/** The query parameters that narrow a report to the links of a domain or a tag. */
export const linkScopeShape = {
  domain: z.string().optional(),
  tag: tagSchema.optional().describe('Only the links that have this tag now.'),
};

/** The stored name of the domain that a request names, or else those that its caller may use. Undefined for all. */
export function domainsInScope(domains: Domains, principal: Principal, host: string | undefined): string[] | undefined {
  if (host === undefined) return principal.domains;
  const name = domains.nameOf(host);
  requireDomain(principal, name);
  return [name];
}
