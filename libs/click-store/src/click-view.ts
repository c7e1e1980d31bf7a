import { DEFAULT_DOMAIN } from '@waypost/domain';
import { z } from 'zod';
import type { EnrichedClick } from './enriched-click';

const optionalText = z.string().nullable();

/** The one public shape of a click. */
export const clickViewSchema = z.object({
  id: z.string().describe('The same wherever, and however often, this click is delivered.'),
  at: z.iso.datetime(),
  linkId: z.string(),
  domain: z.string(),
  destination: z.string().describe("As served, without the visitor's path and query."),
  bot: z.boolean(),
  visitor: z.string().describe('The same for one address and user agent throughout a day in UTC.'),
  referrer: optionalText.describe('A host.'),
  country: optionalText.describe('An ISO 3166 code of two letters.'),
  browser: optionalText,
  system: optionalText,
  device: optionalText,
  utmSource: optionalText,
  utmMedium: optionalText,
  utmCampaign: optionalText,
  utmTerm: optionalText,
  utmContent: optionalText,
});

export type ClickView = z.output<typeof clickViewSchema>;

/** `defaultHost` is the host name in WAYPOST_BASE_URL. */
export function clickView(click: EnrichedClick, defaultHost: string): ClickView {
  return {
    id: click.id,
    at: new Date(click.at).toISOString(),
    linkId: click.linkId,
    domain: click.domain === DEFAULT_DOMAIN ? defaultHost : click.domain,
    destination: click.destination,
    bot: click.bot,
    visitor: click.visitor,
    referrer: click.referrer,
    country: click.country,
    browser: click.browser,
    system: click.system,
    device: click.device,
    utmSource: click.utmSource,
    utmMedium: click.utmMedium,
    utmCampaign: click.utmCampaign,
    utmTerm: click.utmTerm,
    utmContent: click.utmContent,
  };
}
