import { isIP } from 'node:net';
import { clickStoreLimits, type EnrichedClick } from '@waypost/click-store';
import { parseUrl } from '@waypost/domain';
import { LRUCache } from 'lru-cache';
import { enrichmentLimits } from '../../limits';

export type Campaign = Pick<EnrichedClick, `utm${string}` & keyof EnrichedClick>;

const noCampaign = parseCampaign('');
const campaigns = new LRUCache<string, Campaign>({ max: enrichmentLimits.cachedCampaigns, memoMethod: parseCampaign });
const hosts = new LRUCache<string, string>({ max: enrichmentLimits.cachedReferrerHosts, memoMethod: parseHost });

/** The host that a visitor came from. An IP address is never returned, because it may be the visitor's own. */
export function referrerHost(referrer: string | undefined): string | null {
  const origin = referrer && /^[a-z][a-z0-9+.-]*:\/\/[^/?#]+/i.exec(referrer)?.[0];
  return (origin && hosts.memo(origin)) || null;
}

/** Takes each UTM value from the visitor's query, or else from the destination's. */
export function campaignOf(query: string | undefined, destination: string): Campaign {
  const destinationQuery = destination.includes('utm_') ? /^[^?#]*\?([^#]*)/.exec(destination)?.[1] : undefined;
  if (destinationQuery === undefined && !query?.includes('utm_')) return noCampaign;
  return campaigns.memo(`${query ?? ''}&${destinationQuery ?? ''}`);
}

function parseHost(origin: string): string {
  const host = parseUrl(origin)?.hostname.toLowerCase().replace(/\.$/, '') ?? '';
  return host.length <= clickStoreLimits.valueLength && /^[a-z0-9_.-]+$/.test(host) && !isIP(host) ? host : '';
}

function parseCampaign(query: string): Campaign {
  // Node decodes the request line as Latin-1, but its bytes are UTF-8.
  const parameters = new URLSearchParams(Buffer.from(query, 'latin1').toString());
  const value = (name: string): string | null => parameters.getAll(name).map(sanitise).find(Boolean) ?? null;
  return {
    utmSource: value('utm_source'),
    utmMedium: value('utm_medium'),
    utmCampaign: value('utm_campaign'),
    utmTerm: value('utm_term'),
    utmContent: value('utm_content'),
  };
}

function sanitise(text: string): string {
  return text
    .replace(/\p{Cc}/gu, ' ')
    .trim()
    .slice(0, clickStoreLimits.valueLength)
    .toWellFormed();
}
