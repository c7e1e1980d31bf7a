import type { CookieSerializeOptions } from '@fastify/cookie';
import { Inject, Injectable } from '@nestjs/common';
import { DomainError, parseUrl } from '@waypost/domain';
import { clientAddress, isWithin, parseAddress } from '@waypost/routing';
import { SETTINGS, type Settings } from '@waypost/settings';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { CSRF_HEADER, SESSION_COOKIE } from '../../base/auth/session-headers';
import { accessLimits } from '../limits';

const safeMethods = new Set(['GET', 'HEAD', 'OPTIONS']);

/** Handles the session cookie and the CSRF check, which both depend on what trusted proxies say of a request. */
@Injectable()
export class BrowserSecurity {
  constructor(@Inject(SETTINGS) private readonly settings: Settings) {}

  addressOf({ socket, headers }: FastifyRequest): string {
    const forwardedFor = headers['x-forwarded-for'] as string | undefined;
    return clientAddress(socket.remoteAddress ?? '', forwardedFor, this.settings.WAYPOST_TRUSTED_PROXIES);
  }

  sessionTokenOf(request: FastifyRequest): string | undefined {
    return request.server.parseCookie(request.headers.cookie ?? '')[this.cookieFor(request).name];
  }

  setSessionCookie(reply: FastifyReply, token: string): void {
    const { name, ...options } = this.cookieFor(reply.request);
    reply.setCookie(name, token, { ...options, maxAge: accessLimits.sessionLifetimeMs / 1000 });
  }

  clearSessionCookie(reply: FastifyReply): void {
    const { name, ...options } = this.cookieFor(reply.request);
    reply.clearCookie(name, options);
  }

  /**
   * Another origin's page can add a header only if CORS lets it, and the API never does. The origin is checked as
   * well, in case a reverse proxy allows CORS.
   */
  checkCsrf(request: FastifyRequest): void {
    if (safeMethods.has(request.method)) return;
    if (!request.headers[CSRF_HEADER.toLowerCase()]) {
      const detail = `${CSRF_HEADER}: signing in or out, and any change made with a cookie, needs this header. Any value will do.`;
      throw new DomainError('forbidden', detail, { field: CSRF_HEADER });
    }
    if (this.isSameOrigin(request)) return;
    const detail = "Origin: a session works only from the API's own origin. A proxy must pass on the Host header.";
    throw new DomainError('forbidden', detail, { field: 'Origin' });
  }

  private isSameOrigin(request: FastifyRequest): boolean {
    const { 'sec-fetch-site': site, origin, host } = request.headers;
    // Browsers send Sec-Fetch-Site only to https and localhost, and other clients send neither header.
    if (site !== undefined) return site === 'same-origin';
    if (origin === undefined) return true;
    const page = parseUrl(origin);
    const ownOrigin = page && parseUrl(`${page.protocol}//${this.forwarded(request, 'host') ?? host ?? ''}`);
    return ownOrigin !== undefined && ownOrigin.host === page?.host;
  }

  /**
   * The __Host- prefix keeps other subdomains from planting the cookie, but demands https and the path /. Without it,
   * the narrower path keeps the cookie away from visits to short links: browsers do not tell ports apart.
   */
  private cookieFor(request: FastifyRequest): CookieSerializeOptions & { name: string } {
    const secure = this.forwarded(request, 'proto')?.toLowerCase() === 'https';
    const scope = secure ? { name: `__Host-${SESSION_COOKIE}`, path: '/' } : { name: SESSION_COOKIE, path: '/v1' };
    return { ...scope, secure, httpOnly: true, sameSite: 'strict' };
  }

  /** Reads an X-Forwarded header, but only from a trusted proxy. Its first value is what the client sent. */
  private forwarded({ socket, headers }: FastifyRequest, what: 'proto' | 'host'): string | undefined {
    if (!isWithin(parseAddress(socket.remoteAddress ?? ''), this.settings.WAYPOST_TRUSTED_PROXIES)) return undefined;
    return (headers[`x-forwarded-${what}`] as string | undefined)?.split(',')[0]?.trim();
  }
}
