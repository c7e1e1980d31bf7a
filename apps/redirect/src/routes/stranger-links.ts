import type { Reading } from '@waypost/route-store';
import type { LinkSource, Lookup } from '@waypost/routing';

/**
 * The default domain's links, for one visit to a host that the process does not know. That host may be a domain of which
 * the news has not come yet, or which Redis has lost. So a miss counts only once Redis has vouched that it is none.
 */
export class StrangerLinks implements LinkSource {
  /** Redis has the host as a domain, so the visit must be resolved again. */
  isDomain = false;

  constructor(
    private readonly links: LinkSource,
    private readonly readDomain: () => Promise<Reading<unknown>>,
  ) {}

  link(domain: string, name: string): Lookup | Promise<Lookup> {
    const found = this.links.link(domain, name);
    return found instanceof Promise ? found.then((link) => (link === 'absent' ? this.vouch() : link)) : found;
  }

  private async vouch(): Promise<Lookup> {
    const domain = await this.readDomain().catch(() => 'unsure' as const);
    if (typeof domain === 'string') return domain;
    this.isDomain = true;
    return 'unsure';
  }
}
