import { Logger } from '@nestjs/common';
import { LogLine, REQUEST_ID_HEADER } from '@waypost/logging';
import { counter, histogram } from '@waypost/metrics';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';

const logger = new Logger('Requests');
const requests = counter('waypost_api_requests_total', 'Answered API requests.', ['method', 'route', 'status']);
const durations = histogram(
  'waypost_api_request_duration_seconds',
  'From the head of an API request to the end of its answer.',
  ['method', 'route'],
  [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10],
);

/** Sends each request's id in its response, and counts and logs the request once it is answered. */
export function traceRequests(fastify: FastifyInstance): void {
  fastify.addHook('onRequest', ({ id }, { raw }, done) => {
    // Set on the raw response, because a streamed response bypasses Fastify's reply.
    raw.setHeader(REQUEST_ID_HEADER, id);
    done();
  });
  fastify.addHook('onResponse', (request, reply, done) => {
    record(request, reply);
    done();
  });
}

function record(request: FastifyRequest, { statusCode: status, elapsedTime }: FastifyReply): void {
  // Only the route's pattern is logged, because the path or the query may hold a secret.
  const route = request.routeOptions.url ?? 'unknown';
  const { id: requestId, method } = request;
  requests.inc({ method, route, status });
  durations.observe({ method, route }, elapsedTime / 1000);
  const level = status < 400 || route === '/readyz' ? 'debug' : status < 500 ? 'log' : 'warn';
  const ms = Math.round(elapsedTime);
  logger[level](new LogLine({ msg: `Answered ${status} to ${method} ${route}`, requestId, method, route, status, ms }));
}
