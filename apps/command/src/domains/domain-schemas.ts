import { defaultDomainSettings, type DomainSettings, domainSettingsSchema, parseDestination } from '@waypost/domain';
import type { Settings } from '@waypost/settings';
import { z } from 'zod';
import { clearable, withDefaults } from '../http/clearable';
import { parseOrigin } from './origin';

export const domainChangesSchema = clearable(domainSettingsSchema).meta({ id: 'DomainChanges' });
export const newDomainSchema = domainChangesSchema.extend({ host: z.string() }).meta({ id: 'NewDomain' });

export const domainViewSchema = z
  .object({ host: z.string(), isDefault: z.boolean(), ...domainSettingsSchema.shape, version: z.int() })
  .meta({ id: 'Domain' });

export type DomainFields = z.output<typeof domainChangesSchema>;
export type NewDomainFields = z.output<typeof newDomainSchema>;
export type DomainView = z.output<typeof domainViewSchema>;

export function domainSettingsOf(fields: DomainFields, environment: Settings): Partial<DomainSettings> {
  const settings = withDefaults(fields, defaultDomainSettings);
  for (const field of ['homeUrl', 'notFoundUrl'] as const) {
    const url = settings[field];
    if (typeof url === 'string') settings[field] = parseDestination(url, field, environment.WAYPOST_EXTRA_SCHEMES);
  }
  if (typeof settings.origin === 'string') settings.origin = parseOrigin(settings.origin);
  return settings;
}
