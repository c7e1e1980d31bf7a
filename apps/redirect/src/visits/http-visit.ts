import type { IncomingMessage, ServerResponse } from 'node:http';
import { CLICK_TEXT_LIMITS, type RawClick } from '@waypost/click-stream';
import { hostOf, parseTarget, type Redirect, type RequestTarget, type Visit } from '@waypost/routing';
import type { VisitorLocator } from './visitor-locator';

export class HttpVisit implements Visit {
  readonly method: string;
  readonly host: string;
  readonly target: RequestTarget;
  readonly now = Date.now();
  /** This is read at once, because a closed socket no longer knows its peer. */
  readonly address: string;
  private located: { country: string | undefined } | undefined;

  constructor(
    readonly request: IncomingMessage,
    readonly response: ServerResponse,
    private readonly locator: VisitorLocator,
  ) {
    this.method = request.method ?? 'GET';
    this.host = hostOf(locator.host(request));
    this.target = parseTarget(request.url ?? '/');
    this.address = locator.address(request);
  }

  get origin(): string {
    return this.locator.origin(this.request);
  }

  get userAgent(): string {
    return this.request.headers['user-agent']?.slice(0, CLICK_TEXT_LIMITS.userAgent) ?? '';
  }

  get acceptLanguage(): string {
    return this.request.headers['accept-language'] ?? '';
  }

  get country(): string | undefined {
    this.located ??= { country: this.locator.reportedCountry(this.request) ?? this.locator.countryOf(this.address) };
    return this.located.country;
  }

  /** HEAD and OPTIONS ask about a link without following it. */
  get followsLink(): boolean {
    return this.method !== 'HEAD' && this.method !== 'OPTIONS';
  }

  toClick({ linkId, domain, destination, confirmed }: NonNullable<Redirect['click']>): RawClick {
    return {
      at: this.now,
      linkId,
      domain,
      destination: destination.slice(0, CLICK_TEXT_LIMITS.destination),
      address: this.address,
      userAgent: this.userAgent,
      referrer: this.request.headers.referer?.slice(0, CLICK_TEXT_LIMITS.referrer),
      query: this.target.query.slice(0, CLICK_TEXT_LIMITS.query) || undefined,
      country: this.locator.reportedCountry(this.request),
      confirmed,
    };
  }
}
