import { type ApiKey, apiKeyKinds, limits, nameSchema, roleSchema } from '@waypost/domain';
import { z } from 'zod';
import type { Domains } from '../../base/hosts/domains';

const hostsSchema = z
  .array(z.string())
  .min(1, 'must name at least one domain; null stands for all')
  .max(limits.apiKeyDomains, `must name at most ${limits.apiKeyDomains} domains`)
  .nullable()
  .describe('The hosts of the only domains that the key may use. Null for all.');

const kind = z
  .enum(apiKeyKinds, `must be one of ${apiKeyKinds.join(', ')}`)
  .describe('A yourls key works only at /yourls-api.php, and a standard one everywhere else.');

const settings = z.strictObject({ name: nameSchema, role: roleSchema, domains: hostsSchema.optional() });

export const newApiKeySchema = settings
  .extend({ kind: kind.optional() })
  .meta({ id: 'NewApiKey', example: { name: 'deploy script', role: 'author' } });

export const apiKeyChangesSchema = settings.partial().meta({ id: 'ApiKeyChanges' });

export const apiKeyViewSchema = z
  .object({
    id: z.string(),
    kind,
    name: z.string(),
    role: roleSchema,
    domains: hostsSchema,
    version: z.int(),
    createdAt: z.iso.datetime(),
    updatedAt: z.iso.datetime(),
  })
  .meta({ id: 'ApiKey' });

export const createdApiKeySchema = apiKeyViewSchema
  .extend({
    secret: z.string().nullable().describe('Shown this once. Null when an Idempotency-Key is repeated.'),
    warnings: z.array(z.string()).optional(),
  })
  .meta({ id: 'CreatedApiKey' });

export type NewApiKeyFields = z.output<typeof newApiKeySchema>;
export type ApiKeyFields = z.output<typeof apiKeyChangesSchema>;
export type ApiKeyView = z.output<typeof apiKeyViewSchema>;
export type CreatedApiKey = z.output<typeof createdApiKeySchema>;

export function apiKeyView(key: ApiKey, domains: Domains): ApiKeyView {
  const { id, kind, name, role, version, createdAt, updatedAt } = key;
  const hosts = key.domains?.map((domain) => domains.hostOf(domain)) ?? null;
  return { id, kind, name, role, domains: hosts, version, createdAt, updatedAt };
}
