import { type IncomingMessage, request as httpRequest } from 'node:http';
import { Readable } from 'node:stream';
import { ReadableStream } from 'node:stream/web';
import type { Fetch, FetchResponse } from '@waypost/client';
import { Failure } from '../terminal/failure';

/**
 * A `fetch` for the client, built on node:http. Node's own takes longer to load than most commands take to run, refuses
 * some ports, such as 6000, and gives up after five silent minutes.
 *
 * @param idleTimeoutMs how long the connection may be silent in both directions. 0 means no limit.
 */
export function httpFetch(idleTimeoutMs: number): Fetch {
  return async (url, { method, headers, body, signal }) => {
    const start = url.startsWith('https:') ? (await import('node:https')).request : httpRequest;
    return new Promise((resolve, reject) => {
      // Each request has its own connection, because the server may close a kept one just as a command is sent on it.
      const request = start(url, { method, headers, agent: false, timeout: idleTimeoutMs });
      request.on('response', (response) => resolve(toFetchResponse(response)));
      request.on('timeout', () => request.destroy(new Error(`silent for ${idleTimeoutMs / 1000} s`)));
      request.on('error', reject);
      signal.addEventListener('abort', () => request.destroy());
      if (!(body instanceof ReadableStream)) return void request.end(body);

      // If asked to close, a server that refuses the file would reset the connection, and its reason would be lost.
      request.setHeader('connection', 'keep-alive');
      const file = Readable.from(body).on('error', (error) => request.destroy(new Failure(error.message)));
      file.pipe(request);
    });
  };
}

function toFetchResponse(response: IncomingMessage): FetchResponse {
  return {
    status: response.statusCode ?? 0,
    headers: new Map(Object.entries(response.headers).map(([name, value]) => [name, String(value)])),
    body: ReadableStream.from<Uint8Array>(response),
  };
}
