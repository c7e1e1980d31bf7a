import { Logger } from '@nestjs/common';
import { LogLine, REQUEST_ID_HEADER } from '@waypost/logging';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { countRequest } from './request-metrics';

const logger = new Logger('Requests');

/** Gives each request's id to its answer, and counts and logs it when it has been answered. */
export function traceRequests(fastify: FastifyInstance): void {
  fastify.addHook('onRequest', ({ id }, { raw }, done) => {
    // On the raw response, so that a streamed answer has it too.
    raw.setHeader(REQUEST_ID_HEADER, id);
    done();
  });
  fastify.addHook('onResponse', (request, reply, done) => {
    record(request, reply);
    done();
  });
}

function record(request: FastifyRequest, { statusCode: status, elapsedTime }: FastifyReply): void {
  // The route as it is declared: a path or a query may hold a secret.
  const route = request.routeOptions.url ?? 'unknown';
  const { id: requestId, method } = request;
  countRequest({ method, route, status }, elapsedTime / 1000);
  const level = status < 400 || route === '/readyz' ? 'debug' : status < 500 ? 'log' : 'warn';
  const ms = Math.round(elapsedTime);
  logger[level](new LogLine({ msg: `Answered ${status} to ${method} ${route}`, requestId, method, route, status, ms }));
}
