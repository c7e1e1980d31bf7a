import type { Reading } from '@waypost/route-store';
import type { LinkSource, Lookup } from '@waypost/routing';

/**
 * The default domain's links, for one visit to a host that the process does not know. That host may be a domain of which
 * the news has not come yet, or which Redis has lost. So a miss counts only once Redis has vouched that it is none.
 */
export class StrangerLinks implements LinkSource {
  /** Redis has the host as a domain, so the visit must be resolved again. */
  isDomain = false;
  private asked: Promise<Lookup> | undefined;

  constructor(
    private readonly links: LinkSource,
    private readonly readDomain: () => Promise<Reading<unknown>>,
  ) {}

  /** The cache never gives a miss without a promise. */
  link(domain: string, name: string): Lookup | Promise<Lookup> {
    const found = this.links.link(domain, name);
    return found instanceof Promise ? found.then((link) => (link === 'absent' ? this.ask() : link)) : found;
  }

  /** Asks Redis about the host, once. Gives what that makes of a miss. */
  ask(): Promise<Lookup> {
    return (this.asked ??= this.readDomain().then(
      (domain) => {
        this.isDomain = typeof domain === 'object';
        return domain === 'absent' ? domain : 'unsure';
      },
      () => 'unsure' as const,
    ));
  }
}
