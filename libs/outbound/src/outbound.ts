import { unescape } from 'node:querystring';
import type { Network } from '@waypost/settings';
import { Agent, type Dispatcher } from 'undici';
import { guardedConnector, type Resolver, systemResolver } from './guarded-connector';
import { outboundLimits } from './limits';
import { OutboundError } from './outbound-error';
import { acceptEncoding, readBody } from './read-body';

export type Method = 'GET' | 'HEAD' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

export interface OutboundRequest {
  url: string;
  /** A function is asked again for each URL in a chain of redirects. */
  method?: Method | ((url: URL) => Promise<'GET' | 'HEAD'>);
  /** Names are in lower case. Only `accept` is forwarded when a redirect leads to another origin. */
  headers?: Record<string, string>;
  body?: string | Buffer;
  /** How many redirects to follow, for GET and HEAD only. With 0, the default, a redirect is the response. */
  redirects?: number;
  /** Covers the whole request: DNS lookups, connections, redirects and the body. */
  timeoutMs?: number;
  /** How much of the body to read, after decompression. With 0, the default, it is not read. */
  maxBytes?: number;
  /** Called with each chunk of the body. Reading stops when it returns true. */
  stopWhen?: (chunk: Buffer) => boolean;
  /** When it fires, the request rejects with its reason. */
  signal?: AbortSignal;
}

export interface OutboundResponse {
  /** The URL and the method are those of the last request, after any redirects. */
  url: URL;
  method: Method;
  status: number;
  headers: Partial<Record<string, string>>;
  body: Buffer;
}

/** Contains "bot", so that no shortener on the way, including this one, counts the request as a person's click. */
const userAgent = 'Mozilla/5.0 (compatible; WaypostBot/1.0)';

const redirectStatuses = new Set([301, 302, 303, 307, 308]);

/**
 * The HTTP client for all URLs that users choose, with protection against SSRF. It resolves for any status, and rejects
 * with an {@link OutboundError} if there is no response.
 */
export class Outbound {
  private readonly agent: Agent;

  constructor(allowed: readonly Network[], resolve: Resolver = systemResolver) {
    this.agent = new Agent({
      connect: guardedConnector(allowed, resolve),
      keepAliveMaxTimeout: 10_000,
      maxHeaderSize: outboundLimits.responseHeaderBytes,
    });
  }

  async request(request: OutboundRequest): Promise<OutboundResponse> {
    const { signal, timeoutMs = 10_000 } = request;
    signal?.throwIfAborted();
    const abort = new AbortController();
    const cancel = (): void => abort.abort(signal?.reason);
    const timer = setTimeout(() => abort.abort(new OutboundError('timeout')), timeoutMs);
    signal?.addEventListener('abort', cancel);
    try {
      // undici ignores its signal until it has a connection, so the signal must also end the wait.
      const aborted = new Promise<never>((_resolve, reject) => {
        abort.signal.addEventListener('abort', () => reject(abort.signal.reason as Error));
      });
      return await Promise.race([aborted, this.follow(request, abort.signal)]);
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', cancel);
    }
  }

  onApplicationShutdown(): Promise<void> {
    return this.agent.destroy();
  }

  private async follow(request: OutboundRequest, signal: AbortSignal): Promise<OutboundResponse> {
    const { method: choice = 'GET', redirects = 0, maxBytes = 0 } = request;
    let url = parseHttpUrl(request.url);
    let extraHeaders = request.headers ?? {};
    for (let followed = 0; ; followed++) {
      const method = typeof choice === 'string' ? choice : await choice(url);
      const response = await this.agent
        .request({ method, body: request.body, signal, ...requestOptions(url, extraHeaders) })
        .catch(rethrow);
      const [status, headers] = [response.statusCode, firstValues(response.headers)];
      try {
        const follows = redirects > 0 && (method === 'GET' || method === 'HEAD') && redirectStatuses.has(status);
        if (!follows || headers.location === undefined) {
          const unread = maxBytes === 0 || method === 'HEAD';
          const encoding = headers['content-encoding'] ?? '';
          const body = unread
            ? Buffer.alloc(0)
            : await readBody(response.body, encoding, maxBytes, request.stopWhen).catch(rethrow);
          return { url, method, status, headers, body };
        }
      } finally {
        response.body.on('error', () => undefined).destroy();
      }
      if (followed === redirects) throw new OutboundError('too-many-redirects');
      const next = parseHttpUrl(escapeBytes(headers.location), url);
      if (next.origin !== url.origin)
        extraHeaders = extraHeaders.accept === undefined ? {} : { accept: extraHeaders.accept };
      url = next;
    }
  }
}

function rethrow(error: unknown): never {
  throw OutboundError.from(error);
}

function parseHttpUrl(text: string, base?: URL): URL {
  try {
    const url = new URL(text, base);
    if (url.protocol === 'http:' || url.protocol === 'https:') return url;
  } catch {
    // Refused below, like any other scheme.
  }
  throw new OutboundError('invalid-url');
}

function requestOptions(url: URL, extraHeaders: Record<string, string>): Omit<Dispatcher.RequestOptions, 'method'> {
  const credentials = Buffer.from(`${unescape(url.username)}:${unescape(url.password)}`).toString('base64');
  const headers = {
    'user-agent': userAgent,
    accept: '*/*',
    'accept-encoding': acceptEncoding,
    ...((url.username || url.password) && { authorization: `Basic ${credentials}` }),
    ...extraHeaders,
  };
  return { origin: url.origin, path: url.pathname + url.search, headers };
}

function firstValues(headers: Dispatcher.ResponseData['headers']): OutboundResponse['headers'] {
  return Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, [value].flat()[0]]));
}

/** Some servers send raw UTF-8 in Location, and headers are decoded as Latin-1. */
function escapeBytes(location: string): string {
  return location.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
}
