import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException, Logger } from '@nestjs/common';
import { isOutage } from '@waypost/database';
import { DomainError, UnknownEvent } from '@waypost/domain';
import { LogLine, messageOf } from '@waypost/logging';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { type Problem, problemOf, sendProblem } from './problem';

const logger = new Logger('API');

@Catch()
export class ProblemFilter implements ExceptionFilter {
  catch(error: unknown, host: ArgumentsHost): void {
    const http = host.switchToHttp();
    const request = http.getRequest<FastifyRequest>();
    sendProblem(
      http.getResponse<FastifyReply>(),
      problemFor(translateFrameworkError(error, request) ?? error, request.id),
    );
  }
}

/** Turns any error into a problem document. The cause of an unexpected error is logged, and not shown. */
export function problemFor(error: unknown, requestId?: string): Problem {
  if (error instanceof DomainError) return problemOf(error);
  if (error instanceof UnknownEvent) return problemOf(new DomainError('unavailable', `${error.message}.`));
  if (isOutage(error)) {
    const detail = 'A database cannot be reached. Try again; an Idempotency-Key makes that safe for a POST.';
    return problemOf(new DomainError('unavailable', detail, { retryAfter: 2 }));
  }
  logger.error(
    new LogLine({ msg: messageOf(error), requestId, stack: error instanceof Error ? error.stack : undefined }),
  );
  const detail = 'Waypost failed to answer this request. Its log has the cause.';
  return { title: 'Internal Server Error', status: 500, code: 'internal', detail };
}

function translateFrameworkError(error: unknown, request: FastifyRequest): DomainError | undefined {
  const status = error instanceof HttpException ? error.getStatus() : (error as { statusCode?: number }).statusCode;
  if (status === undefined || status >= 500) return undefined;
  if (status === 404) {
    return new DomainError('not-found', `There is no ${request.method} route at this path. /docs lists the routes.`);
  }
  if (status === 413) {
    return new DomainError('too-large', `The body must be at most ${request.routeOptions.bodyLimit} bytes long.`);
  }
  return new DomainError('malformed-request', messageOf(error));
}
