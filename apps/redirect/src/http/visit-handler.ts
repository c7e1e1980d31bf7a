import type { IncomingMessage, ServerResponse } from 'node:http';
import { Injectable } from '@nestjs/common';
import { messageOf } from '@waypost/logging';
import type { Layout } from '@waypost/domain';
import { readyWhile, whyNotReady } from '@waypost/metrics';
import { type Page, virtualPage } from '@waypost/pages';
import {
  type DomainRoute,
  type FromOrigin,
  type Outcome,
  type Redirect,
  resolve,
  type ShowPage,
} from '@waypost/routing';
import { ClickRecorder } from '../clicks/click-recorder';
import { HitRecorder } from '../clicks/hit-recorder';
import { GuardedLinks } from '../guards/guarded-links';
import { outcomeOfPage, VisitMetrics } from '../metrics/visit-metrics';
import { OriginProxy } from '../origin/origin-proxy';
import { notices, originLoopPage } from '../pages/pages';
import { CachedRoutes } from '../routes/cached-routes';
import { Complaints } from './complaints';
import { HttpVisit } from './http-visit';
import { sendNoIcon, sendPage, sendRedirect, sendRobots, sendText } from './responses';
import { VisitorLocator } from './visitor-locator';

/** The hot path. It is a plain handler because a Nest controller costs a third of the rate. */
@Injectable()
export class VisitHandler {
  private readonly complaints = new Complaints('Visits');

  constructor(
    private readonly routes: CachedRoutes,
    private readonly clicks: ClickRecorder,
    private readonly hits: HitRecorder,
    private readonly guards: GuardedLinks,
    private readonly proxy: OriginProxy,
    private readonly locator: VisitorLocator,
    private readonly metrics: VisitMetrics,
  ) {
    readyWhile(() => routes.isReady(), 'Redis is away or not filled');
  }

  async handle(request: IncomingMessage, response: ServerResponse, again = false): Promise<void> {
    try {
      const visit = new HttpVisit(request, this.locator);
      if (visit.target.path === '/-/healthz') return sendText(response, 200, 'ok\n');
      if (visit.target.path === '/-/readyz') return await this.probe(response);
      this.metrics.begin(visit);
      if (this.proxy.sent(request, response)) return this.show(originLoopPage, visit, response);

      // A cached link meets no await on its way: each would cost it a promise and a turn of the microtask queue.
      const found = this.routes.site(visit.host);
      const site = found instanceof Promise ? await found : found;
      const stranger = this.routes.forStranger(visit.host, site);
      const resolved = resolve(stranger ?? this.routes, site, visit);
      if (!again) this.metrics.lookedUp(site === found && !(resolved instanceof Promise));
      const outcome = resolved instanceof Promise ? await resolved : resolved;
      // A rule or a closed link of the default domain must not deny another domain's link either.
      if (stranger && (outcome.kind === 'not-found' || outcome.kind === 'gone')) await stranger.ask();
      if (stranger?.isDomain && !again) await this.handle(request, response, true);
      else if (outcome.kind === 'redirect') this.redirect(outcome, visit, response);
      else if (outcome.kind === 'not-found' && !site.domain.hasLayout) this.notFound(outcome, visit, response);
      else await this.answer(outcome, site.domain, visit, response);
    } catch (error) {
      this.fail(error, response);
    }
  }

  private redirect(outcome: Redirect, visit: HttpVisit, response: ServerResponse): void {
    this.count(outcome, visit);
    if (!outcome.click || visit.onlyAsks) return this.send(outcome, visit, response);
    this.clicks.record(visit.asClick(outcome.click), () => {
      try {
        this.send(outcome, visit, response);
      } catch (error) {
        this.fail(error, response);
      }
    });
  }

  private send(outcome: Redirect, visit: HttpVisit, response: ServerResponse): void {
    sendRedirect(response, outcome);
    this.metrics.answered(outcome.click ? 'link' : outcome.ruleId === undefined ? 'fallback' : 'rule', visit);
  }

  /** Scanners get most of their answers here, so it too does without a promise. */
  private notFound(outcome: Outcome, visit: HttpVisit, response: ServerResponse): void {
    this.count(outcome, visit);
    this.show(notices['not-found'], visit, response);
  }

  private show(page: Page, visit: HttpVisit | undefined, response: ServerResponse, layout?: Layout): void {
    sendPage(response, page, layout);
    this.metrics.answered(outcomeOfPage(page), visit);
  }

  private count({ kind, ruleId, miss }: Outcome, visit: HttpVisit): void {
    if (ruleId !== undefined) this.hits.ruleHit(ruleId);
    if (miss && kind !== 'origin') this.hits.miss(miss, visit.request.headers.referer);
  }

  private fail(error: unknown, response: ServerResponse): void {
    this.complaints.warn(`Answering 503: ${messageOf(error)}`, response);
    if (response.headersSent) response.destroy();
    else this.show(notices.unavailable, undefined, response);
  }

  private async answer(
    outcome: Outcome | Page,
    domain: DomainRoute,
    visit: HttpVisit,
    response: ServerResponse,
  ): Promise<void> {
    if (outcome.kind === 'html') return this.show(outcome, visit, response, await this.routes.layout(domain));
    if (outcome.kind === 'redirect') return this.redirect(outcome, visit, response);
    this.count(outcome, visit);

    let next: Outcome | Page | undefined;
    switch (outcome.kind) {
      case 'robots':
        this.metrics.answered('built-in', visit);
        return sendRobots(response);
      case 'favicon':
        this.metrics.answered('built-in', visit);
        return sendNoIcon(response);
      case 'guarded':
        next = await this.guards.admit(outcome, visit);
        break;
      case 'page':
        next = await this.pageFor(outcome);
        break;
      case 'origin':
        next = await this.askOrigin(outcome, domain, visit, response);
        break;
      default:
        next = notices[outcome.kind];
    }
    if (next) await this.answer(next, domain, visit, response);
  }

  private async pageFor({ pageId, captures }: ShowPage): Promise<Page> {
    const page = await this.routes.page(pageId);
    if (typeof page === 'object') return virtualPage(page, captures);
    return page === 'absent' ? notices['not-found'] : notices.unavailable;
  }

  /** Gives what to answer with instead, if the origin's answer has not been passed on. */
  private async askOrigin(
    outcome: FromOrigin,
    domain: DomainRoute,
    visit: HttpVisit,
    response: ServerResponse,
  ): Promise<Outcome | undefined> {
    const instead = await this.proxy.pass(outcome, domain, visit, response);
    if (!instead) this.metrics.answered('origin', visit);
    if (!instead && outcome.miss && response.statusCode === 404)
      this.hits.miss(outcome.miss, visit.request.headers.referer);
    return instead;
  }

  private async probe(response: ServerResponse): Promise<void> {
    const cause = await whyNotReady();
    sendText(response, cause === undefined ? 200 : 503, `${cause ?? 'ready'}\n`);
  }
}
