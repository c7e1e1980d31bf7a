import type { IncomingMessage, ServerResponse } from 'node:http';
import { Injectable } from '@nestjs/common';
import { messageOf } from '@waypost/app-process';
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
  ) {}

  async handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    try {
      const visit = new HttpVisit(request, this.locator);
      if (visit.target.path === '/-/healthz') return sendText(response, 200, 'ok\n');
      if (visit.target.path === '/-/readyz') return await this.probe(response);
      if (this.proxy.sent(request)) return sendPage(response, originLoopPage);

      // A cached link meets no await on its way: each would cost it a promise and a turn of the microtask queue.
      const found = this.routes.site(visit.host);
      const site = found instanceof Promise ? await found : found;
      const resolved = resolve(this.routes, site, visit);
      const outcome = resolved instanceof Promise ? await resolved : resolved;
      if (outcome.kind === 'redirect') this.redirect(outcome, visit, response);
      else await this.answer(outcome, site.domain, visit, response);
    } catch (error) {
      this.fail(error, response);
    }
  }

  private redirect(outcome: Redirect, visit: HttpVisit, response: ServerResponse): void {
    this.count(outcome, visit);
    if (!outcome.click || visit.onlyAsks) return sendRedirect(response, outcome);
    this.clicks.record(visit.asClick(outcome.click), () => {
      try {
        sendRedirect(response, outcome);
      } catch (error) {
        this.fail(error, response);
      }
    });
  }

  private count({ kind, ruleId, miss }: Outcome, visit: HttpVisit): void {
    if (ruleId !== undefined) this.hits.ruleHit(ruleId);
    if (miss && kind !== 'origin') this.hits.miss(miss, visit.request.headers.referer);
  }

  private fail(error: unknown, response: ServerResponse): void {
    this.complaints.warn(`Answering 503: ${messageOf(error)}`);
    if (response.headersSent) response.destroy();
    else sendPage(response, notices.unavailable);
  }

  private async answer(
    outcome: Outcome | Page,
    domain: DomainRoute,
    visit: HttpVisit,
    response: ServerResponse,
  ): Promise<void> {
    if (outcome.kind === 'html') return sendPage(response, outcome, await this.routes.layout(domain));
    if (outcome.kind === 'redirect') return this.redirect(outcome, visit, response);
    this.count(outcome, visit);

    let next: Outcome | Page | undefined;
    switch (outcome.kind) {
      case 'robots':
        return sendRobots(response);
      case 'favicon':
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
    if (!instead && outcome.miss && response.statusCode === 404)
      this.hits.miss(outcome.miss, visit.request.headers.referer);
    return instead;
  }

  private async probe(response: ServerResponse): Promise<void> {
    if (await this.routes.isReady()) sendText(response, 200, 'ready\n');
    else sendText(response, 503, 'Redis is away or not filled\n');
  }
}
