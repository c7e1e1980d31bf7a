import { Injectable } from '@nestjs/common';
import { canAccessDomain, destinationsOf, type Domain, DomainError, type Link, type Principal } from '@waypost/domain';
import { EventStore, Streams } from '@waypost/event-store';
import { domainFallbackUrl, findLink, forwardPath, parseTarget } from '@waypost/routing';
import { Domains } from '../base/hosts/domains';
import { EventLogRoutes, type HolderOf } from './event-log-routes';
import { loopLimits } from './limits';

type Preconditions = EventLogRoutes['preconditions'];

/** A redirect that Waypost serves: a link, or a domain's home or not-found URL. */
interface Hop {
  id: string;
  leadsTo: string[];
}

/** Refuses a link or a domain that would send visitors back to itself through the platform's own addresses. */
@Injectable()
export class LoopDetector {
  constructor(
    private readonly store: EventStore,
    private readonly streams: Streams,
    private readonly domains: Domains,
  ) {}

  async checkLink(link: Link, principal: Principal, holderOf?: HolderOf): Promise<Preconditions> {
    const routes = new EventLogRoutes(this.store, this.streams, { link, holderOf });
    const start = { id: link.id, leadsTo: link.trashed ? [] : destinationsOf(link.settings) };
    await this.walk(routes, start, this.domains.shortUrl(link.domain, link.key), principal);
    return routes.preconditions;
  }

  async checkDomain(domain: Domain, principal: Principal): Promise<Preconditions> {
    const routes = new EventLogRoutes(this.store, this.streams, { domain });
    const { origin } = domain.settings;
    if (origin !== null) {
      const originDomain = this.domains.nameForUrl(new URL(origin));
      if (originDomain !== undefined && (await routes.domain(originDomain))) {
        const detail = 'origin: this is Waypost itself. Give the address at which the site listens.';
        throw new DomainError('redirect-loop', detail, { field: 'origin' });
      }
    }
    for (const url of [domain.settings.homeUrl, domain.settings.notFoundUrl]) {
      if (url !== null)
        await this.walk(routes, fallbackHop(domain.name, url), this.domains.shortUrl(domain.name, ''), principal);
    }
    return routes.preconditions;
  }

  /** Searches breadth first, so that the error names the shortest loop. */
  private async walk(routes: EventLogRoutes, start: Hop, startUrl: string, principal: Principal): Promise<void> {
    const cameFrom = new Map<string, string | undefined>(start.leadsTo.map((url) => [url, undefined]));
    // A URL is the destination of the hop before it, which the caller may have no right to read.
    const isHidden = (url: string): boolean => {
      const before = cameFrom.get(url);
      return before !== undefined && !canAccessDomain(principal, this.domains.nameForUrl(new URL(before)) ?? '');
    };
    const chainTo = (url: string | undefined): string[] =>
      url ? [...chainTo(cameFrom.get(url)), isHidden(url) ? '(hidden)' : url] : [startUrl];

    for (const url of cameFrom.keys()) {
      const hop = await this.hopAt(routes, new URL(url));
      if (hop?.id === start.id) throw loopError('This would send visitors round in a circle', chainTo(url));
      for (const next of hop?.leadsTo ?? []) if (!cameFrom.has(next)) cameFrom.set(next, url);
      if (cameFrom.size > loopLimits.urlsFollowed) {
        throw loopError(`This leads on to more than ${loopLimits.urlsFollowed} addresses`, chainTo(url).slice(0, 5));
      }
    }
  }

  private async hopAt(routes: EventLogRoutes, url: URL): Promise<Hop | undefined> {
    const name = this.domains.nameForUrl(url);
    const domain = name === undefined ? undefined : await routes.domain(name);
    if (!domain) return undefined;

    const match = await findLink(routes, domain.name, parseTarget(url.pathname + url.search));
    if (typeof match === 'string') {
      const location = domainFallbackUrl(domain, url.pathname);
      return location === undefined ? undefined : fallbackHop(domain.name, location);
    }
    const { route, rest } = match;
    const withRest = (destination: string): string =>
      rest === undefined ? destination : forwardPath(destination, rest);
    return { id: route.id, leadsTo: destinationsOf(route).map(withRest) };
  }
}

function fallbackHop(domain: string, url: string): Hop {
  return { id: `${domain} ${url}`, leadsTo: [url] };
}

function loopError(cause: string, chain: string[]): DomainError {
  return new DomainError('redirect-loop', `${cause}: ${chain.join(' → ')}`, { chain });
}
