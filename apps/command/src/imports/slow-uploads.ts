import type { IncomingMessage, Server } from 'node:http';
import type { Duplex } from 'node:stream';
import { importLimits } from './limits';

/**
 * Node has one timeout for all requests, and a large file on a slow connection cannot meet it. Pass an upload to the
 * returned function, and its timeout starts again for as long as some of its body arrived during the last period.
 */
export function allowSlowUploads(server: Server): (request: IncomingMessage) => void {
  const uploads = new WeakMap<Duplex, IncomingMessage>();
  const listeners = server.listeners('clientError') as ((error: Error, socket: Duplex) => void)[];
  server.removeAllListeners('clientError').on('clientError', (error: NodeJS.ErrnoException, socket) => {
    const refuse = (): void => listeners.forEach((listener) => listener.call(server, error, socket));
    const upload = error.code === 'ERR_HTTP_REQUEST_TIMEOUT' ? uploads.get(socket) : undefined;
    if (upload && !upload.complete) extend(upload, server.requestTimeout, importLimits.uploadExtensions, refuse);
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
