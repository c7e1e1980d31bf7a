import { z } from 'zod';
import { DomainError } from '../domain-error';
import { secretId } from '../event-schema';
import { limits } from '../limits';
import { parseUrl } from '../links/destination';
import { text } from '../values';

const types = ['dlvrit', 'bitly', 'yourls'] as const;
const setting = text(limits.providerText).trim().min(1, 'must not be blank');

export const providerViewSchema = z
  .object({
    type: z.enum(types, `must be one of ${types.join(', ')}`),
    endpoint: setting.nullable().describe("The URL that is asked. Null for the service's own; yourls has none."),
    domain: setting.nullable().describe('For Bitly: the branded domain.'),
    groupGuid: setting.nullable().describe('For Bitly: the group.'),
  })
  .describe('The outside shortener that POST /v1/shortlinks asks.');

export const providerSchema = z.strictObject({
  ...providerViewSchema.partial().required({ type: true }).shape,
  token: setting
    .regex(/^[!-~]*$/, 'must be ASCII without spaces')
    .optional()
    .describe('Never read back. Left out, it stays, as long as the type and the endpoint do.'),
});

export const storedProviderSchema = providerViewSchema.extend({ tokenId: secretId });

export type ProviderView = z.output<typeof providerViewSchema>;
export type Provider = z.output<typeof storedProviderSchema>;

export function providerView({ type, endpoint, domain, groupGuid }: Provider): ProviderView {
  return { type, endpoint, domain, groupGuid };
}

/** Returns the provider that a request sets, if it sets one, and the token to store with it. */
export function chooseProvider(
  current: Provider | null,
  wanted: z.output<typeof providerSchema> | null | undefined,
  newTokenId: string,
): { provider?: Provider | null; secrets?: { id: string; value: string }[] } {
  if (!wanted) return wanted === null ? { provider: null } : {};
  const { type, token, domain = null, groupGuid = null } = wanted;
  const endpoint = wanted.endpoint ? parseEndpoint(wanted.endpoint) : null;
  if (type === 'yourls' && endpoint === null) {
    throw DomainError.invalid(
      'provider.endpoint',
      'is required for yourls, such as https://sho.example/yourls-api.php',
    );
  }
  if (type !== 'bitly' && (domain ?? groupGuid) !== null) {
    throw DomainError.invalid(domain === null ? 'provider.groupGuid' : 'provider.domain', 'only the type bitly has it');
  }

  const view = { type, endpoint, domain, groupGuid };
  if (token !== undefined) {
    return { provider: { ...view, tokenId: newTokenId }, secrets: [{ id: newTokenId, value: token }] };
  }
  // Otherwise a caller could read the token by pointing the provider at a server of their own.
  if (current?.type !== type || current.endpoint !== endpoint) {
    throw DomainError.invalid('provider.token', 'is required for a new type or endpoint');
  }
  return { provider: { ...view, tokenId: current.tokenId } };
}

/** Every viewer can read the endpoint, so it may have no part that could hold a credential. */
function parseEndpoint(typed: string): string {
  const url = parseUrl(typed);
  if (url && /^https?:$/.test(url.protocol) && url.href === url.origin + url.pathname) return url.href;
  const field = 'provider.endpoint';
  const detail = `${field}: must be an http or https URL without a user, a query or a fragment`;
  throw new DomainError('invalid-url', detail, { field });
}
