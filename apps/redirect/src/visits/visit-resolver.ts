import { Injectable } from '@nestjs/common';
import { type Page, virtualPage } from '@waypost/pages';
import { type DomainRoute, type Outcome, resolve, resolveCached, type ShowPage } from '@waypost/routing';
import { GuardedLinks } from '../guards/guarded-links';
import { VisitMetrics } from '../metrics/visit-metrics';
import { OriginProxy } from '../origin/origin-proxy';
import { notices, originLoopPage } from '../pages/pages';
import { CachedRoutes } from '../routes/cached-routes';
import { VisitLookups } from '../routes/visit-lookups';
import type { HttpVisit } from './http-visit';
import type { Resolution } from './resolution';

/** Decides what a visitor gets. libs/routing makes the decision, and this class does the I/O that it calls for. */
@Injectable()
export class VisitResolver {
  constructor(
    private readonly routes: CachedRoutes,
    private readonly guards: GuardedLinks,
    private readonly proxy: OriginProxy,
    private readonly metrics: VisitMetrics,
  ) {}

  /** Resolves a visit if that needs no I/O, as for a redirect by a cached link. Any other visit needs `resolve`. */
  resolveInMemory(visit: HttpVisit): Resolution | undefined {
    if (this.proxy.isLoop(visit)) return { answer: originLoopPage };
    const site = this.routes.cachedSite(visit.host);
    const outcome = site && resolveCached(this.routes, site, visit);
    if (outcome?.kind !== 'redirect') return undefined;
    this.metrics.countLookup(true);
    return { answer: outcome, ruleId: outcome.ruleId };
  }

  async resolve(visit: HttpVisit): Promise<Resolution> {
    const cachedSite = this.routes.cachedSite(visit.host);
    let site = cachedSite ?? (await this.routes.site(visit.host));
    const lookups = new VisitLookups(this.routes, visit.host, site);
    let outcome = await resolve(lookups, site, visit);
    this.metrics.countLookup(cachedSite !== undefined && !lookups.hasLookedUp);

    // An unknown host gets the default domain, whose 404 or 410 must not hide the link of a domain that was just added.
    if (lookups.hostIsUnknown && (await lookups.turnsOutToBeDomain(outcome))) {
      site = await this.routes.site(visit.host);
      outcome = await resolve(new VisitLookups(this.routes, visit.host, site), site, visit);
    }

    const { ruleId, miss } = outcome;
    return outcome.kind === 'redirect' ? { answer: outcome, ruleId, miss } : this.complete(outcome, site.domain, visit);
  }

  /** Checks a guard, loads a page or asks the origin, until the outcome is something that can be sent. */
  private async complete(outcome: Outcome, domain: DomainRoute, visit: HttpVisit): Promise<Resolution> {
    const { ruleId, miss } = outcome;
    switch (outcome.kind) {
      case 'redirect':
        return { answer: outcome, ruleId, miss };
      case 'robots':
      case 'favicon':
        return { answer: { kind: outcome.kind } };
      case 'page':
        // The rule has matched, so its hit is recorded even if its page cannot be read.
        return this.virtualPage(outcome).then(
          (page) => this.withLayout(page, domain, outcome),
          (error: unknown) => ({ answer: { kind: 'failed', error }, ruleId }),
        );
      case 'guarded': {
        const next = await this.guards.admit(outcome, visit);
        return next.kind === 'html' ? this.withLayout(next, domain, outcome) : this.complete(next, domain, visit);
      }
      case 'origin': {
        const next = await this.proxy.request(outcome, domain, visit);
        if (next.kind === 'proxied')
          return { answer: next, ruleId, miss: next.incoming?.statusCode === 404 ? miss : undefined };
        const resolution = await this.complete(next, domain, visit);
        resolution.ruleId ??= ruleId;
        return resolution;
      }
      default:
        return this.withLayout(notices[outcome.kind], domain, outcome);
    }
  }

  private async virtualPage({ pageId, captures }: ShowPage): Promise<Page> {
    const page = await this.routes.page(pageId);
    if (typeof page === 'object') return virtualPage(page, captures);
    return page === 'absent' ? notices['not-found'] : notices.unavailable;
  }

  private async withLayout(page: Page, domain: DomainRoute, { ruleId, miss }: Outcome): Promise<Resolution> {
    const layout = domain.hasLayout && (await this.routes.layout(domain.name));
    return { answer: page, layout, ruleId, miss };
  }
}
