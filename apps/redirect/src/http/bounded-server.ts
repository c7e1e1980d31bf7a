import { createServer, type IncomingMessage, type RequestListener, type Server, type ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { Connections } from './connections';

/** What one client may cost. docs/limits.md lists these. */
export const visitBounds = {
  headBytes: 32 * 1024,
  headMs: 10_000,
  /** Long, because uploads pass through to an origin. */
  requestMs: 300_000,
  /** Longer than load balancers keep an idle connection, so that they are the side that closes it. */
  idleMs: 75_000,
  /** Closing at once could cost a client the answer while it is still sending. */
  unusedBodyMs: 2000,
  stalledMs: 60_000,
  connections: 10_000,
  pipelinedAtOnce: 32,
  pipelined: 1000,
  checkMs: 2000,
};

/** An HTTP server that slow, huge or endless requests cannot tie up. A plain GET pays next to nothing for that. */
export function createBoundedServer(handle: RequestListener, bounds = visitBounds): Server {
  const connections = new Connections(bounds);
  const queued = new WeakMap<Socket, number>();

  /** Node reads on for as long as no answer is ready, so one connection could start any amount of work. */
  const pipeline = (request: IncomingMessage, response: ServerResponse): void => {
    const { socket } = request;
    const place = (queued.get(socket) ?? 0) + 1;
    if (place > bounds.pipelined) return void socket.destroy();
    queued.set(socket, place);
    const waits = place > bounds.pipelinedAtOnce;
    response.once('socket', () => {
      queued.set(socket, (queued.get(socket) ?? 1) - 1);
      if (waits) setImmediate(handle, request, response);
    });
    if (!waits) handle(request, response);
  };

  const options = {
    maxHeaderSize: bounds.headBytes,
    headersTimeout: bounds.headMs,
    requestTimeout: bounds.requestMs,
    keepAliveTimeout: 0,
    connectionsCheckingInterval: bounds.checkMs,
  };
  const server = createServer(options, (request, response) => {
    const { headers } = request;
    connections.owes(request.socket, response);
    if (headers['content-length'] !== undefined || headers['transfer-encoding'] !== undefined) {
      response.once('finish', () => cutOffBody(request, bounds.unusedBodyMs));
    }
    if (response.socket) handle(request, response);
    else pipeline(request, response);
  });
  return server.on('connection', (socket: Socket) => connections.add(socket));
}

/** Node would go on reading the body of a request that has been answered, for as long as an upload may take. */
function cutOffBody(request: IncomingMessage, afterMs: number): void {
  if (request.complete) return;
  const deadline = setTimeout(() => request.complete || request.socket.destroy(), afterMs).unref();
  request.once('end', () => clearTimeout(deadline));
}
