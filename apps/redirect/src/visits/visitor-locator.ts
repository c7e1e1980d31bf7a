import type { IncomingMessage } from 'node:http';
import { Inject, Injectable } from '@nestjs/common';
import { Countries } from '@waypost/countries';
import { parseUrl } from '@waypost/domain';
import { clientAddress, isProxy } from '@waypost/routing';
import { SETTINGS, type Settings } from '@waypost/settings';

/** Tells where a request comes from. Only a trusted proxy's headers are used. */
@Injectable()
export class VisitorLocator {
  private readonly countries: Countries;

  constructor(@Inject(SETTINGS) private readonly settings: Settings) {
    this.countries = new Countries(settings.WAYPOST_COUNTRY_DB);
  }

  address({ socket, headers }: IncomingMessage): string {
    const forwardedFor = headers['x-forwarded-for'] as string | undefined;
    return clientAddress(socket.remoteAddress ?? '', forwardedFor, this.settings.WAYPOST_TRUSTED_PROXIES);
  }

  /** The Host header that the visitor sent. */
  host(request: IncomingMessage): string {
    const forwarded = request.headers['x-forwarded-host'];
    const reported = typeof forwarded === 'string' && this.isFromProxy(request) && forwarded.split(',').at(-1)?.trim();
    return reported || (request.headers.host ?? '');
  }

  /** Unless a trusted proxy says otherwise, visitors are assumed to use the scheme of the base URL. */
  origin(request: IncomingMessage): string {
    const base = this.settings.WAYPOST_BASE_URL;
    const reported = this.isFromProxy(request) && /^https?\b/i.exec(String(request.headers['x-forwarded-proto']))?.[0];
    const scheme = reported || base.slice(0, base.indexOf(':'));
    return parseUrl(`${scheme}://${this.host(request)}`)?.origin ?? base;
  }

  reportedCountry(request: IncomingMessage): string | undefined {
    const name = this.settings.WAYPOST_COUNTRY_HEADER;
    const value = name === undefined ? undefined : request.headers[name];
    // XX is how CDNs say that they do not know.
    if (typeof value !== 'string' || !/^(?!XX)[A-Z]{2}$/i.test(value)) return undefined;
    return this.isFromProxy(request) ? value.toUpperCase() : undefined;
  }

  countryOf(address: string): string | undefined {
    return this.countries.of(address);
  }

  private isFromProxy({ socket }: IncomingMessage): boolean {
    return isProxy(socket.remoteAddress ?? '', this.settings.WAYPOST_TRUSTED_PROXIES);
  }
}
