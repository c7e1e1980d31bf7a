import { Inject, Injectable } from '@nestjs/common';
import { CLICK_TEXT_LIMITS } from '@waypost/click-stream';
import { Countries } from '@waypost/countries';
import { clientAddress, isPreview } from '@waypost/routing';
import { SETTINGS, type Settings } from '@waypost/settings';
import ipaddr from 'ipaddr.js';
import type { Visitor } from './simulator';
import type { Test } from './test-schemas';

const loopback = '127.0.0.1';

/** Builds the visitor that a test describes. The caller is treated as a trusted proxy. */
@Injectable()
export class TestVisitors {
  private readonly countries: Countries;

  constructor(@Inject(SETTINGS) private readonly settings: Settings) {
    this.countries = new Countries(settings.WAYPOST_COUNTRY_DB);
  }

  of({ method, headers, country, at }: Test): { visitor: Visitor; preview: boolean } {
    const sent: Partial<Record<string, string>> = Object.fromEntries(
      Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]),
    );
    const trusted = [ipaddr.parseCIDR(`${loopback}/32`), ...this.settings.WAYPOST_TRUSTED_PROXIES];
    const address = clientAddress(loopback, sent['x-forwarded-for'], trusted);
    const header = this.settings.WAYPOST_COUNTRY_HEADER;
    const visitor = {
      method,
      address,
      now: at === undefined ? Date.now() : Date.parse(at),
      userAgent: sent['user-agent']?.slice(0, CLICK_TEXT_LIMITS.userAgent) ?? defaultUserAgent,
      acceptLanguage: sent['accept-language'] ?? '',
      country: (country ?? (header && sent[header]) ?? this.countries.of(address))?.toUpperCase(),
    };
    return { visitor, preview: isPreview(visitor, sent) };
  }
}

/** A browser that is no bot, on an operating system that no target can match. */
const defaultUserAgent = 'Mozilla/5.0 (Unknown; rv:140.0) Gecko/20100101 Firefox/140.0';
