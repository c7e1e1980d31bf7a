import type { IncomingMessage } from 'node:http';
import { Inject, Injectable } from '@nestjs/common';
import { Countries } from '@waypost/countries';
import { clientAddress, isWithin, parseAddress } from '@waypost/routing';
import { SETTINGS, type Settings } from '@waypost/settings';

/** Tells where a request comes from. Only a trusted proxy's headers are believed. */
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

  reportedCountry({ socket, headers }: IncomingMessage): string | undefined {
    const { WAYPOST_COUNTRY_HEADER: name, WAYPOST_TRUSTED_PROXIES: trusted } = this.settings;
    const value = name === undefined ? undefined : headers[name];
    // XX is how CDNs say that they do not know.
    if (typeof value !== 'string' || !/^(?!XX)[A-Z]{2}$/i.test(value)) return undefined;
    return isWithin(parseAddress(socket.remoteAddress ?? ''), trusted) ? value.toUpperCase() : undefined;
  }

  countryOf(address: string): string | undefined {
    return this.countries.of(address);
  }
}
