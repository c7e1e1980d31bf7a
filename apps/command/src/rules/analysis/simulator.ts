import { DEFAULT_DOMAIN, parseUrl } from '@waypost/domain';
import {
  type Outcome,
  hostOf,
  parseTarget,
  resolve,
  type RuleSet,
  type Site,
  type Trace,
  type Visit,
} from '@waypost/routing';
import { type Principal, canAccessDomain } from '../../base/auth/principal';
import type { Domains } from '../../base/hosts/domains';
import type { EventLogRoutes } from '../../loops/event-log-routes';

export type Visitor = Omit<Visit, 'host' | 'origin' | 'target'>;

export interface Hop {
  url: string;
  outcome: Outcome;
}

/** Browsers give up after twenty. */
const maxHops = 20;

/** Plays a visitor against the log with the redirect app's own code. It requests nothing and records nothing. */
export class Simulator {
  constructor(
    private readonly routes: EventLogRoutes,
    private readonly domains: Domains,
    private readonly rulesOf: (domain: string) => RuleSet | undefined,
    private readonly principal: Principal,
  ) {}

  /** An unknown host gets the default domain. */
  async siteAt(url: URL): Promise<Site> {
    const known = await this.routes.domain(this.domains.storedName(hostOf(url.host)));
    const domain = known ?? (await this.routes.domain(DEFAULT_DOMAIN)) ?? { name: DEFAULT_DOMAIN };
    return { domain, rules: this.rulesOf(domain.name) };
  }

  async visit(url: URL, visitor: Visitor, trace?: Trace): Promise<Outcome> {
    const visit = {
      ...visitor,
      host: hostOf(url.host),
      origin: url.origin,
      target: parseTarget(url.pathname + url.search),
    };
    return resolve(this.routes, await this.siteAt(url), visit, trace);
  }

  /** The further requests that a redirect leads to, for as long as they stay on domains within the caller's reach. */
  async follow(from: URL, first: Outcome, visitor: Visitor): Promise<{ hops: Hop[]; loop: boolean }> {
    const hops: Hop[] = [];
    const seen = new Set([addressOf(from)]);
    for (let [url, outcome] = [from, first]; outcome.kind === 'redirect';) {
      const next = parseUrl(outcome.location.startsWith('/') ? url.origin + outcome.location : outcome.location);
      if (!next || !(next.origin === url.origin || (await this.isOurs(next)))) break;
      const method = outcome.status >= 307 || visitor.method === 'HEAD' ? visitor.method : 'GET';
      [url, outcome] = [next, await this.visit(next, { ...visitor, method })];
      hops.push({ url: addressOf(url), outcome });
      if (outcome.kind === 'redirect' && (seen.has(addressOf(url)) || hops.length >= maxHops))
        return { hops, loop: true };
      seen.add(addressOf(url));
    }
    return { hops, loop: false };
  }

  private async isOurs(url: URL): Promise<boolean> {
    const name = this.domains.nameForUrl(url);
    return (
      name !== undefined && canAccessDomain(this.principal, name) && (await this.routes.domain(name)) !== undefined
    );
  }
}

function addressOf(url: URL): string {
  return url.origin + url.pathname + url.search;
}
