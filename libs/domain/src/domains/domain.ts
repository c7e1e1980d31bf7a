import { z } from 'zod';
import { type Aggregate, idOf, type Recorded } from '../aggregate';
import { type EventOf, noData } from '../event-schema';
import { limits } from '../limits';
import { text } from '../values';
import { DEFAULT_DOMAIN } from './host';
import { type Provider, storedProviderSchema } from './provider';

export const layoutSchema = z
  .strictObject({ header: text(limits.layout).default(''), footer: text(limits.layout).default('') })
  .describe('HTML before and after every page that Waypost serves. {{title}} stands for the title of the page.');

export type Layout = z.output<typeof layoutSchema>;

export const domainSettingsSchema = z.strictObject({
  keyStyle: z.enum(['random', 'sequential', 'numeric']).describe('How keys are generated.'),
  homeUrl: z.string().nullable().describe('Where a visit to / goes.'),
  notFoundUrl: z.string().nullable().describe('Where a visit goes that nothing else answers.'),
  origin: z
    .string()
    .nullable()
    .describe('The site behind Waypost. It gets the rewrites, and whatever nothing else answers.'),
  siteFirst: z
    .boolean()
    .describe('Ask the origin before links and bottom rules, which then answer only where it gives 404.'),
  preserveHost: z.boolean().describe("Send the origin the visitor's Host header instead of its own."),
  layout: layoutSchema.nullable(),
  checkLinks: z.boolean().describe('Check the destinations on a schedule, and flag the broken ones.'),
});

export type DomainSettings = z.output<typeof domainSettingsSchema> & { provider: Provider | null };

export const defaultDomainSettings: DomainSettings = {
  keyStyle: 'random',
  homeUrl: null,
  notFoundUrl: null,
  origin: null,
  siteFirst: false,
  preserveHost: false,
  layout: null,
  checkLinks: false,
  provider: null,
};

export interface Domain {
  /** The host, or {@link DEFAULT_DOMAIN}. */
  name: string;
  settings: DomainSettings;
  version: number;
}

const someSettings = z.object({ ...domainSettingsSchema.shape, provider: storedProviderSchema.nullable() }).partial();

export const domainEvents = { DomainCreated: someSettings, DomainChanged: someSettings, DomainDeleted: noData };
export type DomainEvent = EventOf<typeof domainEvents>;

export const domainAggregate: Aggregate<Domain, DomainEvent> = { category: 'domain', evolve };

function evolve(domain: Domain | undefined, event: Recorded<DomainEvent>): Domain | undefined {
  if (event.type === 'DomainDeleted') return undefined;
  const settings = { ...defaultDomainSettings, ...domain?.settings, ...event.data };
  return { name: idOf(event.stream), settings, version: event.version };
}

/** The default domain exists before its first event. */
export function orDefaultDomain(name: string, domain: Domain | undefined): Domain | undefined {
  return domain ?? (name === DEFAULT_DOMAIN ? { name, settings: defaultDomainSettings, version: 0 } : undefined);
}
