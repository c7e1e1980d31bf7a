import type { ClickFilter } from '@waypost/click-store';
import { DomainError, tagSchema, time } from '@waypost/domain';
import { z } from 'zod';
import { type Principal, requireDomain } from '../base/auth/principal';
import type { Domains } from '../base/hosts/domains';
import { queryBoolean } from '../base/http/query-boolean';

export const scopeShape = {
  domain: z.string().optional(),
  tag: tagSchema.optional().describe('Only the links that have this tag now.'),
};

export const positionSchema = z
  .string()
  .regex(/^\d{1,15}$/, "must be a click's position")
  .optional();

export const clickChoiceSchema = z.strictObject({
  ...scopeShape,
  linkId: z
    .string()
    .regex(/^[\w-]{1,64}$/, "must be a link's id")
    .optional(),
  bot: queryBoolean('must be true or false').optional().describe('Only bots, or only people.'),
  from: time.optional(),
  to: time.optional().describe('Not included.'),
  after: positionSchema.describe('Only the clicks stored after the one at this position.'),
});
export type ClickChoice = z.output<typeof clickChoiceSchema>;

/** The stored names of the domains that a request is about. Undefined for all. */
export function domainsInView(domains: Domains, principal: Principal, host: string | undefined): string[] | undefined {
  if (host === undefined) return principal.domains;
  const name = domains.nameOf(host);
  requireDomain(principal, name);
  return [name];
}

export function filterOf(domains: Domains, principal: Principal, choice: ClickChoice): ClickFilter {
  const [from, to] = [choice.from, choice.to].map((given) => (given === undefined ? undefined : Date.parse(given)));
  if ((from ?? -Infinity) >= (to ?? Infinity)) throw DomainError.invalid('from', 'must be before "to"');
  return {
    domains: domainsInView(domains, principal, choice.domain),
    tag: choice.tag,
    linkId: choice.linkId,
    bot: choice.bot,
    from,
    to,
  };
}
