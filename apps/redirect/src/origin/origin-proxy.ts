import { createHash } from 'node:crypto';
import http, { type ClientRequest, type IncomingMessage, type ServerResponse } from 'node:http';
import https from 'node:https';
import type { Socket } from 'node:net';
import { Readable } from 'node:stream';
import { Inject, Injectable } from '@nestjs/common';
import { messageOf } from '@waypost/logging';
import type { DomainRoute, FromOrigin, Outcome } from '@waypost/routing';
import { SETTINGS, type Settings } from '@waypost/settings';
import { ProxyServer } from 'httpxy';
import { RateLimitedLogger } from '../http/rate-limited-logger';
import { redirectLimits } from '../limits';
import type { HttpVisit } from '../visits/http-visit';
import { LOOP_HEADER, requestHeaders, responseHeaders, withoutFraming } from './proxy-headers';

class OriginTimeout extends Error {}

type OriginRequest = FromOrigin & { domain: DomainRoute; visit: HttpVisit };

/** An origin's response whose headers have arrived. It is missing if the visitor has left. */
export interface Proxied {
  kind: 'proxied';
  origin: string;
  incoming?: IncomingMessage;
}

/** One request to an origin, until the headers of its response arrive. */
interface Exchange {
  outgoing?: ClientRequest;
  answered: (incoming: IncomingMessage) => void;
}

/** Streams requests to a domain's origin, and its answers back. */
@Injectable()
export class OriginProxy {
  private readonly logger = new RateLimitedLogger('Origin');
  // This class relays the response itself, because a link may have to answer in place of a 404.
  private readonly proxy = new ProxyServer({ selfHandleResponse: true, prependPath: false });
  private readonly exchanges = new WeakMap<object, Exchange>();
  private readonly agents: Record<'http' | 'https', http.Agent>;
  /** Identifies this installation in the loop header. All of its processes have the same one. */
  private readonly loopMark: string;
  private readonly inFlight = new Set<ServerResponse>();

  constructor(@Inject(SETTINGS) settings: Settings) {
    const options = { keepAlive: true, timeout: settings.WAYPOST_ORIGIN_TIMEOUT_SECONDS * 1000 };
    this.agents = { http: new http.Agent(options), https: new https.Agent(options) };
    this.loopMark = `waypost-${createHash('sha256').update(settings.WAYPOST_BASE_URL).digest('hex').slice(0, 12)}`;
    this.proxy.on('proxyRes', (incoming, request) => this.exchanges.get(request)?.answered(incoming));
    this.proxy.on('proxyReq', (outgoing, request) => {
      Object.assign(this.exchanges.get(request) ?? {}, { outgoing });
      // A kept connection still has the idle time that the origin's Keep-Alive header asked for.
      if (outgoing.reusedSocket) outgoing.socket?.setTimeout(options.timeout);
      outgoing.once('timeout', () => outgoing.destroy(new OriginTimeout('it stayed silent for too long')));
    });
  }

  /** Whether this installation sent the request itself, because some origin leads back to it. */
  isLoop({ request, response }: HttpVisit): boolean {
    if (!request.headers[LOOP_HEADER]?.includes(this.loopMark)) return false;
    this.logger.warn("A domain's origin leads back to Waypost", response);
    return true;
  }

  /** Returns the origin's response, or the outcome that applies in its place. */
  async request(outcome: FromOrigin, domain: DomainRoute, visit: HttpVisit): Promise<Proxied | Outcome> {
    const { origin, otherwise, probe } = outcome;
    if (visit.request.socket.destroyed) return { kind: 'proxied', origin };
    if (this.inFlight.size >= redirectLimits.originRequests) return { kind: 'unavailable' };
    this.countInFlight(visit.request.socket, visit.response);
    try {
      const incoming = await this.sendWithRetry({ domain, visit, ...outcome });
      if (!incoming) return { kind: 'proxied', origin };
      if (otherwise && (probe || incoming.statusCode === 404)) {
        await new Promise((ended) => incoming.resume().once('close', ended));
        return incoming.statusCode === 404 ? otherwise : { ...outcome, otherwise: undefined, probe: false };
      }
      // Node's client accepts a status such as 099, which its server refuses to send.
      if ((incoming.statusCode ?? 0) < 100) throw new Error(`Invalid status code: ${String(incoming.statusCode)}`);
      return { kind: 'proxied', origin, incoming };
    } catch (error) {
      this.logger.warn(`${origin} failed: ${messageOf(error)}`, visit.response);
      return { kind: error instanceof OriginTimeout ? 'gateway-timeout' : 'bad-gateway' };
    }
  }

  relay({ origin, incoming }: Proxied, visit: HttpVisit): void {
    if (!incoming) return;
    const { response } = visit;
    response.writeHead(incoming.statusCode ?? 502, responseHeaders(incoming.headers, origin, visit));
    // The headers of an event stream must not wait for its first chunk.
    if (incoming.headers['content-length'] === undefined) response.flushHeaders();
    incoming.pipe(response);
  }

  /** A response that queues behind another on its connection gets no event when the connection closes. */
  private countInFlight(socket: Socket, response: ServerResponse): void {
    const done = (): void => {
      this.inFlight.delete(response);
      socket.off('close', done);
    };
    this.inFlight.add(response);
    response.once('close', done);
    if (!response.socket) socket.setMaxListeners(0).once('close', done);
  }

  /** Returns undefined if the visitor leaves first. */
  private async sendWithRetry(originRequest: OriginRequest): Promise<IncomingMessage | undefined> {
    const { request, method } = originRequest.visit;
    try {
      return await new Promise((answered, failed) => {
        this.exchanges.set(request, { answered });
        this.send(originRequest).then(() => answered(undefined), failed);
      });
    } catch (error) {
      // The origin closed an idle connection just as it was used again. Each retry uses up one such connection.
      const stale =
        this.exchanges.get(request)?.outgoing?.reusedSocket && (error as NodeJS.ErrnoException).code === 'ECONNRESET';
      const repeatable =
        /^(?:GET|HEAD)$/.test(method) &&
        !request.headers['transfer-encoding'] &&
        !Number(request.headers['content-length']);
      if (stale && (repeatable || originRequest.probe)) return this.sendWithRetry(originRequest);
      throw error;
    }
  }

  private send({ origin, target, probe, domain, visit }: OriginRequest): Promise<void> {
    const { protocol, host, hostname, port, pathname } = new URL(origin);
    const { request, response } = visit;
    const { url, headers } = request;
    // The proxy library reads the URL and headers from the request before it returns, so they can then be restored.
    request.headers = requestHeaders(visit, domain.preserveHost ? new URL(visit.origin).host : host, this.loopMark);
    if (probe) request.headers = withoutFraming(request.headers);
    request.url = pathname.replace(/\/$/, '') + target;
    const sending = this.proxy.web(request, response, {
      target: { protocol, port, hostname: hostname.replace(/^\[|\]$/g, '') },
      agent: protocol === 'https:' ? this.agents.https : this.agents.http,
      ...(probe && { method: 'HEAD', buffer: Readable.from([]) }),
    });
    Object.assign(request, { url, headers });
    return sending;
  }
}
