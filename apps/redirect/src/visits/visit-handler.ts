import type { IncomingMessage, ServerResponse } from 'node:http';
import { Injectable } from '@nestjs/common';
import { messageOf } from '@waypost/logging';
import { ClickRecorder } from '../clicks/click-recorder';
import { HitRecorder } from '../clicks/hit-recorder';
import { RateLimitedLogger } from '../http/rate-limited-logger';
import { sendNoIcon, sendPage, sendRedirect, sendRobots } from '../http/responses';
import { VisitMetrics } from '../metrics/visit-metrics';
import { OriginProxy } from '../origin/origin-proxy';
import { notices } from '../pages/pages';
import { HttpVisit } from './http-visit';
import type { Resolution } from './resolution';
import { VisitResolver } from './visit-resolver';
import { VisitorLocator } from './visitor-locator';

/** Answers visitors. It is a plain `node:http` handler because a Nest controller costs a third of the request rate. */
@Injectable()
export class VisitHandler {
  private readonly logger = new RateLimitedLogger('Visits');

  constructor(
    private readonly locator: VisitorLocator,
    private readonly resolver: VisitResolver,
    private readonly clicks: ClickRecorder,
    private readonly hits: HitRecorder,
    private readonly proxy: OriginProxy,
    private readonly metrics: VisitMetrics,
  ) {}

  async handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const startedAt = this.metrics.sampleClock();
    try {
      const visit = new HttpVisit(request, response, this.locator);
      const resolution = this.resolver.resolveInMemory(visit) ?? (await this.resolver.resolve(visit));
      await this.record(resolution, visit);
      this.respond(resolution, visit);
      this.metrics.countVisit(resolution, startedAt);
    } catch (error) {
      this.fail(error, response);
    }
  }

  /** A redirect is sent only after its click is in Redis, so a crash cannot lose the click of an answered visit. */
  private record({ answer, ruleId, miss }: Resolution, visit: HttpVisit): Promise<void> {
    if (ruleId !== undefined) this.hits.ruleHit(ruleId);
    if (miss) this.hits.miss(miss, visit.request.headers.referer);
    const click = answer.kind === 'redirect' && visit.followsLink ? answer.click : undefined;
    return click ? this.clicks.record(visit.toClick(click)) : Promise.resolve();
  }

  private respond({ answer, layout }: Resolution, visit: HttpVisit): void {
    switch (answer.kind) {
      case 'redirect':
        return sendRedirect(visit.response, answer);
      case 'html':
        return sendPage(visit.response, answer, layout);
      case 'proxied':
        return this.proxy.relay(answer, visit);
      case 'robots':
        return sendRobots(visit.response);
      case 'favicon':
        return sendNoIcon(visit.response);
      case 'failed':
        throw answer.error;
    }
  }

  private fail(error: unknown, response: ServerResponse): void {
    this.logger.warn(`Answering 503: ${messageOf(error)}`, response);
    if (response.headersSent) return void response.destroy();
    sendPage(response, notices.unavailable);
    this.metrics.countVisit({ answer: notices.unavailable });
  }
}
