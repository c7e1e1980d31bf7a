import {
  defaultDomainSettings,
  type DomainSettings,
  domainSettingsSchema,
  parseDomainUrls,
  providerSchema,
  providerViewSchema,
} from '@waypost/domain';
import type { Settings } from '@waypost/settings';
import { z } from 'zod';
import { clearable, withDefaults } from '../base/http/clearable';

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

/** Leaves out the provider, because its new value depends on the domain's current one. */
export function domainSettingsOf(
  { provider, ...fields }: DomainFields,
  environment: Settings,
): Partial<DomainSettings> {
  return parseDomainUrls(
    withDefaults<DomainSettings>(fields, defaultDomainSettings),
    environment.WAYPOST_EXTRA_SCHEMES,
  );
}
