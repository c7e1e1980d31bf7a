import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { Logger } from '@nestjs/common';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { DomainError } from '@waypost/domain';
import { REQUEST_ID_HEADER, requestIdFor } from '@waypost/logging';
import { isStopping } from '@waypost/metrics';
import type { FastifyError, FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { requestLimits } from '../limits';
import { parseJsonBody } from './json-body';
import { PROBLEM_TYPE, problemOf, sendProblem } from './problem';
import { traceRequests } from './request-trace';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Lets one route take a larger body. */
    bodyLimit?: number;
  }
}

const { bodyBytes, headBytes, timeoutMs } = requestLimits;
const logger = new Logger('Routes');

/** Configures Fastify so that the requests it refuses by itself get a problem document too. */
export function createAdapter(): FastifyAdapter {
  const adapter = new FastifyAdapter({
    bodyLimit: bodyBytes,
    requestTimeout: timeoutMs,
    genReqId: ({ headers }: IncomingMessage) => requestIdFor(headers),
    http: { maxHeaderSize: headBytes },
    routerOptions: { maxParamLength: headBytes, ignoreTrailingSlash: true },
    frameworkErrors: (_error: FastifyError, _request: FastifyRequest, reply: FastifyReply) => {
      sendProblem(reply, problemOf(new DomainError('malformed-request', 'The path is not percent-encoded UTF-8.')));
    },
    clientErrorHandler: refuseUnparsed,
    // Fastify's own 503 is not a problem document.
    return503OnClosing: false,
  });
  const fastify = adapter.getInstance();
  traceRequests(fastify);
  refuseWhileStopping(fastify);
  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser('*', { parseAs: 'buffer' }, (request, bytes: Buffer, done) => {
    try {
      done(null, parseJsonBody(bytes, request.headers['content-type']));
    } catch (error) {
      done(error as Error);
    }
  });
  fastify.addHook('onRoute', (route) => {
    route.bodyLimit ??= route.config?.bodyLimit;
    for (const method of [route.method].flat()) logger.debug(`${method} ${route.url}`);
  });
  return adapter;
}

/** The readiness probe fails as soon as the process begins to drain, and every other route once the server closes. */
function refuseWhileStopping(fastify: FastifyInstance): void {
  let closing = false;
  fastify.addHook('preClose', (done) => {
    closing = true;
    done();
  });
  fastify.addHook('onRequest', (request, _reply, done) => {
    const refused = closing || (isStopping() && request.routeOptions.url === '/readyz');
    done(refused ? new DomainError('unavailable', 'This process is stopping.', { retryAfter: 2 }) : undefined);
  });
}

function refuseUnparsed(error: NodeJS.ErrnoException, socket: Socket): void {
  const problem = problemOf(
    error.code === 'HPE_HEADER_OVERFLOW'
      ? new DomainError('too-large', `The path and headers must be at most ${headBytes} bytes long together.`)
      : new DomainError(
          'malformed-request',
          error.code === 'ERR_HTTP_REQUEST_TIMEOUT'
            ? 'The request took too long to arrive.'
            : `The request is not valid HTTP: ${error.message}`,
        ),
  );
  const requestId = requestIdFor({});
  const body = JSON.stringify({ ...problem, requestId });
  const head = `HTTP/1.1 ${problem.status} ${problem.title}\r\nConnection: close\r\nContent-Type: ${PROBLEM_TYPE}\r\n${REQUEST_ID_HEADER}: ${requestId}`;
  if (socket.writable) socket.write(`${head}\r\nContent-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  socket.destroySoon();
}
