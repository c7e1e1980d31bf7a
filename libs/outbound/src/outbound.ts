import { unescape } from 'node:querystring';
import type { Network } from '@waypost/settings';
import { Agent, type Dispatcher } from 'undici';
import { guardedConnector, type Resolver, systemResolver } from './guarded-connector';
import { OutboundError } from './outbound-error';
import { acceptEncoding, type Body, readBody } from './read-body';

export type Method = 'GET' | 'HEAD' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

export interface OutboundRequest {
  url: string;
  /** A function chooses anew for each URL on the way. */
  method?: Method | ((url: URL) => Promise<'GET' | 'HEAD'>);
  /** In lower case. But for `accept`, they are not sent on to another origin. */
  headers?: Record<string, string>;
  body?: string | Buffer;
  /** How many to follow, for GET and HEAD only. With 0, the default, a redirect is the answer. */
  redirects?: number;
  /** For everything: names, connections, redirects and the body. */
  timeoutMs?: number;
  /** Of the body, after decompression. With 0, the default, it is not read. */
  maxBytes?: number;
  /** Sees each chunk of the body, and ends the reading by returning true. */
  enough?: (chunk: Buffer) => boolean;
  /** When it fires, the request rejects with its reason. */
  signal?: AbortSignal;
}

export interface OutboundResponse extends Body {
  /** Of the last request made. */
  url: URL;
  method: Method;
  status: number;
  headers: Partial<Record<string, string>>;
}

/** Says "bot", so that no shortener on the way, this one included, counts a person's click. */
export const userAgent = 'Mozilla/5.0 (compatible; WaypostBot/1.0)';

const redirectStatuses = new Set([301, 302, 303, 307, 308]);

/** The one way out to URLs that users choose. Any status is an answer; no answer is an {@link OutboundError}. */
export class Outbound {
  private readonly agent: Agent;

  constructor(allowed: readonly Network[], resolve: Resolver = systemResolver) {
    this.agent = new Agent({
      connect: guardedConnector(allowed, resolve),
      keepAliveMaxTimeout: 10_000,
      maxHeaderSize: 128 * 1024,
    });
  }

  async request(request: OutboundRequest): Promise<OutboundResponse> {
    const { signal, timeoutMs = 10_000 } = request;
    signal?.throwIfAborted();
    const ending = new AbortController();
    const stop = (): void => ending.abort(signal?.reason);
    const timer = setTimeout(() => ending.abort(new OutboundError('timeout')), timeoutMs);
    signal?.addEventListener('abort', stop);
    try {
      // undici heeds a signal only once it has a connection.
      const ended = new Promise<never>((_resolve, reject) => {
        ending.signal.addEventListener('abort', () => reject(ending.signal.reason as Error));
      });
      return await Promise.race([ended, this.follow(request, ending.signal)]);
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', stop);
    }
  }

  onApplicationShutdown(): Promise<void> {
    return this.agent.destroy();
  }

  private async follow(request: OutboundRequest, signal: AbortSignal): Promise<OutboundResponse> {
    const { method: choice = 'GET', redirects = 0, maxBytes = 0 } = request;
    let url = webUrl(request.url);
    let given = request.headers ?? {};
    for (let followed = 0; ; followed++) {
      const method = typeof choice === 'string' ? choice : await choice(url);
      const response = await this.agent
        .request({ ...targetOf(url, given), method, body: request.body, signal })
        .catch(rethrow);
      const [status, headers] = [response.statusCode, firstValues(response.headers)];
      try {
        const follows = redirects > 0 && (method === 'GET' || method === 'HEAD') && redirectStatuses.has(status);
        if (!follows || headers.location === undefined) {
          const unread = maxBytes === 0 || method === 'HEAD';
          const body = unread
            ? { body: Buffer.alloc(0), truncated: method !== 'HEAD' }
            : await readBody(response.body, headers['content-encoding'] ?? '', maxBytes, request.enough).catch(rethrow);
          return { url, method, status, headers, ...body };
        }
      } finally {
        response.body.on('error', () => undefined).destroy();
      }
      if (followed === redirects) throw new OutboundError('too-many-redirects');
      const next = webUrl(escapeBytes(headers.location), url);
      if (next.origin !== url.origin) given = given.accept === undefined ? {} : { accept: given.accept };
      url = next;
    }
  }
}

function rethrow(error: unknown): never {
  throw OutboundError.from(error);
}

function webUrl(text: string, base?: URL): URL {
  try {
    const url = new URL(text, base);
    if (url.protocol === 'http:' || url.protocol === 'https:') return url;
  } catch {
    // Refused below, like any other scheme.
  }
  throw new OutboundError('invalid-url');
}

function targetOf(url: URL, given: Record<string, string>): Omit<Dispatcher.RequestOptions, 'method'> {
  const credentials = Buffer.from(`${unescape(url.username)}:${unescape(url.password)}`).toString('base64');
  const headers = {
    'user-agent': userAgent,
    accept: '*/*',
    'accept-encoding': acceptEncoding,
    ...((url.username || url.password) && { authorization: `Basic ${credentials}` }),
    ...given,
  };
  return { origin: url.origin, path: url.pathname + url.search, headers };
}

function firstValues(headers: Dispatcher.ResponseData['headers']): OutboundResponse['headers'] {
  return Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, [value].flat()[0]]));
}

/** Servers put raw UTF-8 in Location, and a header is read one byte to a character. */
function escapeBytes(location: string): string {
  return location.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
}
