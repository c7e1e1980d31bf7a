import type { ClickFilter } from '@waypost/click-store';
import { DomainError, type Principal, time } from '@waypost/domain';
import { z } from 'zod';
import { domainsInScope, linkScopeShape } from '../base/auth/domain-scope';
import type { Domains } from '../base/hosts/domains';
import { queryBoolean } from '../base/http/query-boolean';

export const positionSchema = z
  .string()
  .regex(/^\d{1,15}$/, "must be a click's position")
  .optional();

export const clickQuerySchema = z.strictObject({
  ...linkScopeShape,
  linkId: z
    .string()
    .regex(/^[\w-]{1,64}$/, "must be a link's id")
    .optional(),
  bot: queryBoolean('must be true or false').optional().describe('Only bots, or only people.'),
  from: time.optional(),
  to: time.optional().describe('Not included.'),
  after: positionSchema.describe('Only the clicks stored after the one at this position.'),
});
export type ClickQuery = z.output<typeof clickQuerySchema>;

export function filterOf(domains: Domains, principal: Principal, query: ClickQuery): ClickFilter {
  const [from, to] = [query.from, query.to].map((given) => (given === undefined ? undefined : Date.parse(given)));
  if ((from ?? -Infinity) >= (to ?? Infinity)) throw DomainError.invalid('from', 'must be before "to"');
  return {
    domains: domainsInScope(domains, principal, query.domain),
    tag: query.tag,
    linkId: query.linkId,
    bot: query.bot,
    from,
    to,
  };
}
