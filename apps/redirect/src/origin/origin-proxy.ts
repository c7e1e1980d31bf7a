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
import { Complaints } from '../http/complaints';
import type { HttpVisit } from '../http/http-visit';
import { LOOP_HEADER, requestHeaders, responseHeaders, withoutFraming } from './proxy-headers';

const maxInFlight = 2000;

class OriginTimeout extends Error {}

type Errand = FromOrigin & { domain: DomainRoute; visit: HttpVisit; response: ServerResponse };

/** One request to an origin, until the head of its answer. */
interface Exchange {
  outgoing?: ClientRequest;
  answered: (incoming: IncomingMessage) => void;
}

/** Streams requests to a domain's origin, and its answers back. */
@Injectable()
export class OriginProxy {
  private readonly complaints = new Complaints('Origin');
  // The answer is passed on here, because a 404 may have to give way to a link.
  private readonly proxy = new ProxyServer({ selfHandleResponse: true, prependPath: false });
  private readonly exchanges = new WeakMap<object, Exchange>();
  private readonly agents: Record<'http' | 'https', http.Agent>;
  /** The same in every process of one installation, and different in another. */
  private readonly mark: string;
  private readonly inFlight = new Set<ServerResponse>();

  constructor(@Inject(SETTINGS) settings: Settings) {
    const options = { keepAlive: true, timeout: settings.WAYPOST_ORIGIN_TIMEOUT_SECONDS * 1000 };
    this.agents = { http: new http.Agent(options), https: new https.Agent(options) };
    this.mark = `waypost-${createHash('sha256').update(settings.WAYPOST_BASE_URL).digest('hex').slice(0, 12)}`;
    this.proxy.on('proxyRes', (incoming, request) => this.exchanges.get(request)?.answered(incoming));
    this.proxy.on('proxyReq', (outgoing, request) => {
      Object.assign(this.exchanges.get(request) ?? {}, { outgoing });
      // A kept connection still has the idle time that the origin's Keep-Alive header asked for.
      if (outgoing.reusedSocket) outgoing.socket?.setTimeout(options.timeout);
      outgoing.once('timeout', () => outgoing.destroy(new OriginTimeout('it stayed silent for too long')));
    });
  }

  /** Whether this very installation sent the request: some origin leads back to it. */
  sent({ headers }: IncomingMessage, response: ServerResponse): boolean {
    if (!headers[LOOP_HEADER]?.includes(this.mark)) return false;
    this.complaints.warn("A domain's origin leads back to Waypost", response);
    return true;
  }

  /** Gives undefined once the origin's answer is on its way to the visitor, or else what to answer with instead. */
  async pass(
    outcome: FromOrigin,
    domain: DomainRoute,
    visit: HttpVisit,
    response: ServerResponse,
  ): Promise<Outcome | undefined> {
    if (visit.request.socket.destroyed) return undefined;
    if (this.inFlight.size >= maxInFlight) return { kind: 'unavailable' };
    this.countInFlight(visit.request.socket, response);
    try {
      const { otherwise, probe } = outcome;
      const incoming = await this.ask({ ...outcome, domain, visit, response });
      if (!incoming) return undefined;
      if (otherwise && (probe || incoming.statusCode === 404)) {
        await new Promise((ended) => incoming.resume().once('close', ended));
        return incoming.statusCode === 404 ? otherwise : { ...outcome, otherwise: undefined, probe: false };
      }
      response.writeHead(incoming.statusCode ?? 502, responseHeaders(incoming.headers, outcome.origin, visit));
      // A stream of events must not wait for its first chunk.
      if (incoming.headers['content-length'] === undefined) response.flushHeaders();
      incoming.pipe(response);
      return undefined;
    } catch (error) {
      this.complaints.warn(`${outcome.origin} failed: ${messageOf(error)}`, response);
      return { kind: error instanceof OriginTimeout ? 'gateway-timeout' : 'bad-gateway' };
    }
  }

  /** A response that queues behind another on its connection never hears that the connection has closed. */
  private countInFlight(socket: Socket, response: ServerResponse): void {
    const done = (): void => {
      this.inFlight.delete(response);
      socket.off('close', done);
    };
    this.inFlight.add(response);
    response.once('close', done);
    if (!response.socket) socket.setMaxListeners(0).once('close', done);
  }

  /** Gives undefined if the visitor leaves first. */
  private async ask(errand: Errand): Promise<IncomingMessage | undefined> {
    const { request, method } = errand.visit;
    try {
      return await new Promise((answered, failed) => {
        this.exchanges.set(request, { answered });
        this.send(errand).then(() => answered(undefined), failed);
      });
    } catch (error) {
      // The origin closed an idle connection just as it was used again. Each retry uses up one such connection.
      const stale =
        this.exchanges.get(request)?.outgoing?.reusedSocket && (error as NodeJS.ErrnoException).code === 'ECONNRESET';
      const repeatable =
        /^(?:GET|HEAD)$/.test(method) &&
        !request.headers['transfer-encoding'] &&
        !Number(request.headers['content-length']);
      if (stale && (repeatable || errand.probe)) return this.ask(errand);
      throw error;
    }
  }

  private send({ origin, target, probe, domain, visit, response }: Errand): Promise<void> {
    const { protocol, host, hostname, port, pathname } = new URL(origin);
    const { request } = visit;
    const { url, headers } = request;
    // The library reads both from the request, and has done so when it returns.
    request.headers = requestHeaders(visit, domain.preserveHost ? new URL(visit.origin).host : host, this.mark);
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
