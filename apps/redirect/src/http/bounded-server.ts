import { createServer, type IncomingMessage, type RequestListener, type Server, type ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { httpLimits } from '../limits';
import { Connections } from './connections';

/** An HTTP server that slow, huge or endless requests cannot tie up. The checks add almost nothing to a plain GET. */
export function createBoundedServer(handle: RequestListener, limits = httpLimits): Server {
  const connections = new Connections(limits);
  const queued = new WeakMap<Socket, number>();

  /** Node keeps reading pipelined requests while none is answered, so one connection could start unbounded work. */
  const pipeline = (request: IncomingMessage, response: ServerResponse): void => {
    const { socket } = request;
    const position = (queued.get(socket) ?? 0) + 1;
    if (position > limits.pipelined) return void socket.destroy();
    queued.set(socket, position);
    const deferred = position > limits.pipelinedAtOnce;
    response.once('socket', () => {
      queued.set(socket, (queued.get(socket) ?? 1) - 1);
      if (deferred) setImmediate(handle, request, response);
    });
    if (!deferred) handle(request, response);
  };

  const options = {
    // Recent versions of Node then skip the stream events of a request without a body. Node 20 ignores the option.
    optimizeEmptyRequests: true,
    maxHeaderSize: limits.headBytes,
    headersTimeout: limits.headMs,
    requestTimeout: limits.requestMs,
    keepAliveTimeout: 0,
    connectionsCheckingInterval: limits.checkMs,
  };
  const server = createServer(options, (request, response) => {
    const { headers } = request;
    connections.trackResponse(request.socket, response);
    if (headers['content-length'] !== undefined || headers['transfer-encoding'] !== undefined) {
      response.once('finish', () => cutOffBody(request, limits.unusedBodyMs));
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
