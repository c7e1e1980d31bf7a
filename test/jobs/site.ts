import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';

export interface Seen {
  method: string;
  path: string;
  headers: IncomingHttpHeaders;
  body: string;
  at: number;
}
export type Responder = (response: ServerResponse, seen: Seen) => unknown;

export const status =
  (code: number, headers = {}): Responder =>
  (response) =>
    response.writeHead(code, headers).end();

export const titled =
  (title: string): Responder =>
  (response) =>
    response.writeHead(200, { 'content-type': 'text/html' }).end(`<title>${title}</title>`);

export type Site = Awaited<ReturnType<typeof startSite>>;

/** A destination on a loopback address of its own, which records every request. */
export async function startSite(address: `127.0.0.${number}`) {
  const responders = new Map<string, Responder>();
  const requests: Seen[] = [];
  let connections = 0;
  const server = createServer((request, response) => {
    const seen = { method: request.method!, path: request.url!, headers: request.headers, at: performance.now() };
    void text(request).then((body) => {
      requests.push({ ...seen, body });
      (responders.get(seen.path) ?? status(404))(response, { ...seen, body });
    });
  });
  await once(server.on('connection', () => connections++).listen(0, address), 'listening');
  const { port } = server.address() as AddressInfo;
  return {
    port,
    requests,
    connections: () => connections,
    seen: (path: string) => requests.filter((request) => request.path === path),
    /** Returns the URL. */
    serve(path: string, responder: Responder) {
      responders.set(path, responder);
      return `http://${address}:${port}${path}`;
    },
    /** A URL that leads to `url` through `hops` redirects. */
    behind(hops: number, url: string): string {
      if (hops === 0) return url;
      return this.serve(`/hops-${hops}`, status(302, { location: this.behind(hops - 1, url) }));
    },
    stop() {
      server.close().closeAllConnections();
    },
  };
}
