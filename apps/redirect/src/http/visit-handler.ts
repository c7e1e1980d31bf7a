import type { IncomingMessage, ServerResponse } from 'node:http';
import { Injectable, Logger } from '@nestjs/common';
import { messageOf } from '@waypost/app-process';
import { type Redirect, resolve } from '@waypost/routing';
import { ClickRecorder } from '../clicks/click-recorder';
import { HitRecorder } from '../clicks/hit-recorder';
import { GuardedLinks } from '../guards/guarded-links';
import { notices, type Page, plainText } from '../pages/pages';
import { CachedRoutes } from '../routes/cached-routes';
import { HttpVisit } from './http-visit';
import { VisitorLocator } from './visitor-locator';

const complaintIntervalMs = 10_000;

/** The hot path. It is a plain handler because a Nest controller costs a third of the rate. */
@Injectable()
export class VisitHandler {
  private readonly logger = new Logger('Visits');
  private complainedAt = 0;

  constructor(
    private readonly routes: CachedRoutes,
    private readonly clicks: ClickRecorder,
    private readonly hits: HitRecorder,
    private readonly guards: GuardedLinks,
    private readonly locator: VisitorLocator,
  ) {}

  async handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    try {
      const visit = new HttpVisit(request, this.locator);
      if (visit.target.path === '/-/healthz') return sendPage(response, plainText(200, 'ok\n'));
      if (visit.target.path === '/-/readyz') return sendPage(response, await this.readiness());

      const outcome = await resolve(this.routes, visit);
      if (outcome.kind !== 'guarded' && outcome.miss) this.hits.miss(outcome.miss, request.headers.referer);
      const answer = outcome.kind === 'guarded' ? await this.guards.admit(outcome, visit) : outcome;
      if (answer.kind !== 'redirect') return sendPage(response, answer.kind === 'page' ? answer : notices[answer.kind]);

      if (answer.click && !visit.onlyAsks) await this.clicks.record(visit.asClick(answer.click));
      sendRedirect(response, answer);
    } catch (error) {
      this.complain(error);
      if (response.headersSent) response.destroy();
      else sendPage(response, notices.unavailable);
    }
  }

  private async readiness(): Promise<Page> {
    return (await this.routes.isReady()) ? plainText(200, 'ready\n') : plainText(503, 'Redis is away or not filled\n');
  }

  private complain(error: unknown): void {
    if (Date.now() - this.complainedAt < complaintIntervalMs) return;
    this.complainedAt = Date.now();
    this.logger.warn(`Answering 503: ${messageOf(error)}`);
  }
}

function sendRedirect(response: ServerResponse, { status, location, maxAge }: Redirect): void {
  const caching = maxAge > 0 ? `private, max-age=${maxAge}` : 'no-store';
  response.writeHead(status, ['Location', location, 'Cache-Control', caching, 'Content-Length', '0']).end();
}

function sendPage(response: ServerResponse, { status, headers, body }: Page): void {
  response.writeHead(status, headers).end(body);
}
