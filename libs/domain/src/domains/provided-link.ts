import { z } from 'zod';
import type { Aggregate } from '../aggregate';
import { type EventOf, storedDomainName } from '../event-schema';
import { providerViewSchema } from './provider';

export const providedLinkEvents = {
  ShortlinkProvided: z.object({
    domain: storedDomainName,
    provider: providerViewSchema.shape.type,
    url: z.string(),
    shortUrl: z.string(),
  }),
};
type ProvidedLinkEvent = EventOf<typeof providedLinkEvents>;

/** The short link that an outside shortener returned for a URL. */
type ProvidedLink = ProvidedLinkEvent['data'];

export const providedLinkAggregate: Aggregate<ProvidedLink, ProvidedLinkEvent> = {
  category: 'shortlink',
  evolve: (_before, event) => event.data,
};

/** Only the first short link for a URL is kept. */
export function keepProvidedLink(kept: ProvidedLink | undefined, link: ProvidedLink): ProvidedLinkEvent[] {
  return kept ? [] : [{ type: 'ShortlinkProvided', data: link }];
}
