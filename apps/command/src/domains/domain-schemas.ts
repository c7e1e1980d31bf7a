import { defaultDomainSettings, type DomainSettings, domainSettingsSchema, parseDestination } from '@waypost/domain';
import { z } from 'zod';
import { clearable, withDefaults } from '../http/clearable';

export const domainChangesSchema = clearable(domainSettingsSchema).meta({ id: 'DomainChanges' });
export const newDomainSchema = domainChangesSchema.extend({ host: z.string() }).meta({ id: 'NewDomain' });

export const domainViewSchema = z
  .object({ host: z.string(), isDefault: z.boolean(), ...domainSettingsSchema.shape, version: z.int() })
  .meta({ id: 'Domain' });

export type DomainFields = z.output<typeof domainChangesSchema>;
export type NewDomainFields = z.output<typeof newDomainSchema>;
export type DomainView = z.output<typeof domainViewSchema>;

export function domainSettingsOf(fields: DomainFields, extraSchemes: string[]): Partial<DomainSettings> {
  const settings = withDefaults(fields, defaultDomainSettings);
  for (const field of ['homeUrl', 'notFoundUrl'] as const) {
    const url = settings[field];
    if (typeof url === 'string') settings[field] = parseDestination(url, field, extraSchemes);
  }
  return settings;
}
