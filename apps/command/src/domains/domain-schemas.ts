import {
  defaultDomainSettings,
  type DomainSettings,
  domainSettingsSchema,
  parseDestination,
  providerSchema,
  providerViewSchema,
} from '@waypost/domain';
import type { Settings } from '@waypost/settings';
import { z } from 'zod';
import { clearable, withDefaults } from '../base/http/clearable';
import { parseOrigin } from '../base/hosts/origin';

export const domainChangesSchema = clearable(domainSettingsSchema)
  .extend({ provider: providerSchema.nullish() })
  .meta({ id: 'DomainChanges' });
export const newDomainSchema = domainChangesSchema.extend({ host: z.string() }).meta({ id: 'NewDomain' });

export const domainViewSchema = z
  .object({
    host: z.string(),
    isDefault: z.boolean(),
    ...domainSettingsSchema.shape,
    provider: providerViewSchema.nullable(),
    version: z.int(),
  })
  .meta({ id: 'Domain' });

export type DomainFields = z.output<typeof domainChangesSchema>;
export type NewDomainFields = z.output<typeof newDomainSchema>;
export type DomainView = z.output<typeof domainViewSchema>;

/** All but the provider, which depends on the one that the domain has. */
export function domainSettingsOf(
  { provider, ...fields }: DomainFields,
  environment: Settings,
): Partial<DomainSettings> {
  const settings = withDefaults<DomainSettings>(fields, defaultDomainSettings);
  for (const field of ['homeUrl', 'notFoundUrl'] as const) {
    const url = settings[field];
    if (typeof url === 'string') settings[field] = parseDestination(url, field, environment.WAYPOST_EXTRA_SCHEMES);
  }
  if (typeof settings.origin === 'string') settings.origin = parseOrigin(settings.origin);
  return settings;
}
