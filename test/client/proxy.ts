import { type IncomingMessage, request as httpRequest, type ServerResponse } from 'node:http';
import { startSite } from '../support/site-server';

/** An HTTP proxy in front of the API that records requests, and can lose or hold back what passes through it. */
export async function startProxy(apiPort: number) {
  const open = new Set<ServerResponse>();
  const state = {
    requests: [] as IncomingMessage[],
    /** This many further requests reach the API, and then lose their response. */
    responsesToDrop: 0,
    /** While set, every request gets a proxy's own 502. */
    isDown: false,
  };
  const site = await startSite((request, response) => {
    state.requests.push(request);
    if (state.isDown) return void response.writeHead(502).end('<h1>Bad gateway</h1>');
    const { method, url: path, headers } = request;
    const upstream = httpRequest({ host: '127.0.0.1', port: apiPort, method, path, headers, agent: false });
    upstream.on('error', () => response.destroy());
    upstream.on('response', (answer) => {
      if (state.responsesToDrop === 0) return void answer.pipe(response.writeHead(answer.statusCode!, answer.headers));
      state.responsesToDrop--;
      response.destroy();
    });
    open.add(response);
    response.on('close', () => {
      open.delete(response);
      upstream.destroy();
    });
    request.pipe(upstream);
  });
  return Object.assign(state, site, {
    openCount: () => open.size,
    cutConnections: () => open.forEach((response) => response.destroy()),
  });
}
