import { isIP } from 'node:net';
import { type EnrichedClick, MAX_VALUE_LENGTH } from '@waypost/click-store';
import { parseUrl } from '@waypost/domain';
import { LRUCache } from 'lru-cache';

export type Campaign = Pick<EnrichedClick, `utm${string}` & keyof EnrichedClick>;

const noCampaign = campaignIn('');
const campaigns = new LRUCache<string, Campaign>({ max: 10_000, memoMethod: campaignIn });
const hosts = new LRUCache<string, string>({ max: 10_000, memoMethod: hostIn });

/** The host that a visitor came from. Never an address, which may be the visitor's own in some other spelling. */
export function referrerHost(referrer: string | undefined): string | null {
  const origin = referrer && /^[a-z][a-z0-9+.-]*:\/\/[^/?#]+/i.exec(referrer)?.[0];
  return (origin && hosts.memo(origin)) || null;
}

/** Each UTM value from the visitor's query, or else from the destination's. */
export function campaignOf(query: string | undefined, destination: string): Campaign {
  const own = destination.includes('utm_') ? /^[^?#]*\?([^#]*)/.exec(destination)?.[1] : undefined;
  if (own === undefined && !query?.includes('utm_')) return noCampaign;
  return campaigns.memo(`${query ?? ''}&${own ?? ''}`);
}

function hostIn(origin: string): string {
  const host = parseUrl(origin)?.hostname.toLowerCase().replace(/\.$/, '') ?? '';
  return host.length <= MAX_VALUE_LENGTH && /^[a-z0-9_.-]+$/.test(host) && !isIP(host) ? host : '';
}

function campaignIn(query: string): Campaign {
  // Node hands over a request line with one character for each byte.
  const parameters = new URLSearchParams(Buffer.from(query, 'latin1').toString());
  const value = (name: string): string | null => parameters.getAll(name).map(storable).find(Boolean) ?? null;
  return {
    utmSource: value('utm_source'),
    utmMedium: value('utm_medium'),
    utmCampaign: value('utm_campaign'),
    utmTerm: value('utm_term'),
    utmContent: value('utm_content'),
  };
}

function storable(text: string): string {
  return text
    .replace(/\p{Cc}/gu, ' ')
    .trim()
    .slice(0, MAX_VALUE_LENGTH)
    .toWellFormed();
}
