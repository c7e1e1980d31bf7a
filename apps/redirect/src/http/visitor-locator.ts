import { readFileSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { Inject, Injectable } from '@nestjs/common';
import { messageOf } from '@waypost/app-process';
import { clientAddress, isWithin, parseAddress } from '@waypost/routing';
import { SETTINGS, type Settings, StartupError } from '@waypost/settings';
import { type CountryResponse, Reader } from 'mmdb-lib';

/** MaxMind's files and those of the ip-location-db project name the country in different fields. */
type CountryRecord = CountryResponse & { country_code?: string };

/** Tells where a request comes from. Only a trusted proxy's headers are believed. */
@Injectable()
export class VisitorLocator {
  private readonly countries: Reader<CountryRecord> | undefined;

  constructor(@Inject(SETTINGS) private readonly settings: Settings) {
    try {
      const file = settings.WAYPOST_COUNTRY_DB;
      this.countries = file === undefined ? undefined : new Reader(readFileSync(file));
    } catch (error) {
      throw new StartupError(`WAYPOST_COUNTRY_DB must name a readable .mmdb file: ${messageOf(error)}`);
    }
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
    const version = isIP(address);
    if (!this.countries || version === 0 || version > this.countries.metadata.ipVersion) return undefined;
    const record = this.countries.get(address);
    return record?.country?.iso_code ?? record?.country_code;
  }
}
