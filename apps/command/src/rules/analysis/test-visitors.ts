import { Inject, Injectable } from '@nestjs/common';
import { CLICK_TEXT_LIMITS } from '@waypost/click-stream';
import { Countries } from '@waypost/countries';
import { clientAddress, isPreview } from '@waypost/routing';
import { SETTINGS, type Settings } from '@waypost/settings';
import ipaddr from 'ipaddr.js';
import type { Visitor } from './simulator';

interface Described {
  method: string;
  headers: Record<string, string>;
  country?: string;
  at?: string;
}

const self = '127.0.0.1';

/** Makes a visitor of a test's description. The tester stands in for a trusted proxy. */
@Injectable()
export class TestVisitors {
  private readonly countries: Countries;

  constructor(@Inject(SETTINGS) private readonly settings: Settings) {
    this.countries = new Countries(settings.WAYPOST_COUNTRY_DB);
  }

  of({ method, headers, country, at }: Described): { visitor: Visitor; preview: boolean } {
    const sent: Partial<Record<string, string>> = Object.fromEntries(
      Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]),
    );
    const trusted = [ipaddr.parseCIDR(`${self}/32`), ...this.settings.WAYPOST_TRUSTED_PROXIES];
    const address = clientAddress(self, sent['x-forwarded-for'], trusted);
    const header = this.settings.WAYPOST_COUNTRY_HEADER;
    const visitor = {
      method,
      address,
      now: at === undefined ? Date.now() : Date.parse(at),
      userAgent: sent['user-agent']?.slice(0, CLICK_TEXT_LIMITS.userAgent) ?? someBrowser,
      acceptLanguage: sent['accept-language'] ?? '',
      country: (country ?? (header && sent[header]) ?? this.countries.of(address))?.toUpperCase(),
    };
    return { visitor, preview: isPreview(visitor, sent) };
  }
}

/** A person, on no system that a target can name. */
const someBrowser = 'Mozilla/5.0 (Unknown; rv:140.0) Gecko/20100101 Firefox/140.0';
