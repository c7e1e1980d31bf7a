import type { IncomingMessage, Server } from 'node:http';
import type { Duplex } from 'node:stream';

/** With 120 s for a request, this stays below the hour after which an unfinished upload is swept up. */
const maxExtensions = 24;

/**
 * Node has one time limit for all requests, and a large file on a slow line cannot meet it. A request that is given to
 * the function that this returns gets that time anew, for as long as some of its body came in the last one.
 */
export function allowSlowUploads(server: Server): (request: IncomingMessage) => void {
  const uploads = new WeakMap<Duplex, IncomingMessage>();
  const refusers = server.listeners('clientError') as ((error: Error, socket: Duplex) => void)[];
  server.removeAllListeners('clientError').on('clientError', (error: NodeJS.ErrnoException, socket) => {
    const refuse = (): void => refusers.forEach((refuser) => refuser.call(server, error, socket));
    const upload = error.code === 'ERR_HTTP_REQUEST_TIMEOUT' ? uploads.get(socket) : undefined;
    if (upload && !upload.complete) extend(upload, server.requestTimeout, maxExtensions, refuse);
    else refuse();
  });
  return (request) => void uploads.set(request.socket, request);
}

function extend(upload: IncomingMessage, ms: number, left: number, refuse: () => void): void {
  const { socket } = upload;
  const before = socket.bytesRead;
  setTimeout(() => {
    if (upload.complete || socket.destroyed) return;
    if (left > 1 && socket.bytesRead > before) extend(upload, ms, left - 1, refuse);
    else refuse();
  }, ms).unref();
}
