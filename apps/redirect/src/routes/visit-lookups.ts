import type { LinkSource, Lookup, Outcome, Site } from '@waypost/routing';
import type { CachedRoutes, HostStatus } from './cached-routes';

/**
 * The link lookups of one visit. A host that this process does not know may still be a domain, which is brand new or
 * which Redis has lost. On such a host, a link counts as absent only once Redis confirms that the host is no domain.
 */
export class VisitLookups implements LinkSource {
  readonly hostIsUnknown: boolean;
  hasLookedUp = false;
  private hostCheck: Promise<HostStatus> | undefined;

  constructor(
    private readonly routes: CachedRoutes,
    private readonly host: string,
    site: Site,
  ) {
    this.hostIsUnknown = host !== site.domain.name && host !== routes.defaultHost;
  }

  async link(domain: string, name: string): Promise<Lookup> {
    this.hasLookedUp = true;
    const link = await this.routes.link(domain, name);
    if (link !== 'absent' || !this.hostIsUnknown) return link;
    return (await this.checkHost()) === 'no domain' ? 'absent' : 'unsure';
  }

  /** Asks Redis only if the outcome denies the visitor a link. Any other outcome stands without the round trip. */
  async turnsOutToBeDomain({ kind }: Outcome): Promise<boolean> {
    const check = kind === 'not-found' || kind === 'gone' ? this.checkHost() : this.hostCheck;
    return (await check) === 'domain';
  }

  private checkHost(): Promise<HostStatus> {
    return (this.hostCheck ??= this.routes.checkHost(this.host));
  }
}
