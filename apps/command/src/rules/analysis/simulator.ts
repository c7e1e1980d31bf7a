import { canAccessDomain, DEFAULT_DOMAIN, parseUrl, type Principal } from '@waypost/domain';
import {
  hostOf,
  type Outcome,
  parseTarget,
  resolve,
  type RuleSet,
  type Site,
  type Trace,
  type Visit,
} from '@waypost/routing';
import type { Domains } from '../../base/hosts/domains';
import type { EventLogRoutes } from '../../loops/event-log-routes';
import { analyzerLimits } from '../limits';

export type Visitor = Omit<Visit, 'host' | 'origin' | 'target'>;

export interface Hop {
  url: string;
  outcome: Outcome;
}

/** Simulates a visit on the event log with the redirect app's own code. It sends and records nothing. */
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
    const target = parseTarget(url.pathname + url.search);
    const visit = { host: hostOf(url.host), origin: url.origin, target, ...visitor };
    return resolve(this.routes, await this.siteAt(url), visit, trace);
  }

  /** Follows a redirect for as long as it stays on domains that the caller may access. */
  async follow(from: URL, first: Outcome, visitor: Visitor): Promise<{ hops: Hop[]; loop: boolean }> {
    const hops: Hop[] = [];
    const seen = new Set([withoutFragment(from)]);
    for (let [url, outcome] = [from, first]; outcome.kind === 'redirect';) {
      const next = parseUrl(outcome.location.startsWith('/') ? url.origin + outcome.location : outcome.location);
      if (!next || !(next.origin === url.origin || (await this.isAccessibleDomain(next)))) break;
      const method = outcome.status >= 307 || visitor.method === 'HEAD' ? visitor.method : 'GET';
      [url, outcome] = [next, await this.visit(next, { ...visitor, method })];
      hops.push({ url: withoutFragment(url), outcome });
      if (outcome.kind === 'redirect' && (seen.has(withoutFragment(url)) || hops.length >= analyzerLimits.hops))
        return { hops, loop: true };
      seen.add(withoutFragment(url));
    }
    return { hops, loop: false };
  }

  private async isAccessibleDomain(url: URL): Promise<boolean> {
    const name = this.domains.nameForUrl(url);
    return (
      name !== undefined && canAccessDomain(this.principal, name) && (await this.routes.domain(name)) !== undefined
    );
  }
}

function withoutFragment(url: URL): string {
  return url.origin + url.pathname + url.search;
}
