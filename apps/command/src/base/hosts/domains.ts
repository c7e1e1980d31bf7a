import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { retryDuringOutage } from '@waypost/database';
import { DEFAULT_DOMAIN, type Domain, domainAggregate, DomainError, orDefaultDomain, parseHost } from '@waypost/domain';
import { Streams } from '@waypost/event-store';
import { hostOf } from '@waypost/routing';
import { SETTINGS, type Settings, StartupError } from '@waypost/settings';
import { isOwnAddress } from './own-address';

/** Translates between hosts, as people and URLs name them, and the names that domains are stored under. */
@Injectable()
export class Domains implements OnModuleInit {
  private readonly base: URL;
  private readonly defaultHost: string;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly streams: Streams,
  ) {
    this.base = new URL(settings.WAYPOST_BASE_URL);
    this.defaultHost = hostOf(this.base.host);
  }

  async onModuleInit(): Promise<void> {
    if (this.defaultHost === DEFAULT_DOMAIN || !(await retryDuringOutage(() => this.find(this.defaultHost)))) return;
    throw new StartupError(
      `WAYPOST_BASE_URL names ${this.defaultHost}, which is already a domain with links of its own`,
    );
  }

  nameOf(host: string | null | undefined, field = 'domain'): string {
    return this.storedName(parseHost(host ?? DEFAULT_DOMAIN, field));
  }

  storedName(host: string): string {
    return host === this.defaultHost ? DEFAULT_DOMAIN : host;
  }

  hostOf(name: string): string {
    return name === DEFAULT_DOMAIN ? this.defaultHost : name;
  }

  /** The name of the domain that would answer a URL, if such a domain exists. */
  nameForUrl(url: URL): string | undefined {
    if (url.protocol !== 'http:' && url.protocol !== 'https:') return undefined;
    const host = hostOf(url.host);
    if (isOwnAddress(url, this.settings)) return DEFAULT_DOMAIN;
    if (host === this.defaultHost) return url.port === this.base.port ? DEFAULT_DOMAIN : undefined;
    return host !== DEFAULT_DOMAIN && (url.port === '' || url.port === this.base.port) ? host : undefined;
  }

  shortUrl(name: string, key: string): string {
    const origin =
      name === DEFAULT_DOMAIN
        ? this.base.origin
        : `${this.base.protocol}//${name}${this.base.port && `:${this.base.port}`}`;
    // encodeURI leaves "#" alone, and the keycap emoji begins with one.
    return `${origin}/${encodeURI(key).replaceAll('#', '%23')}`;
  }

  async find(name: string): Promise<Domain | undefined> {
    return orDefaultDomain(name, (await this.streams.load(domainAggregate, name)).state);
  }

  /** Throws a validation error for `field` if the domain does not exist. */
  async require(name: string, field = 'domain'): Promise<Domain> {
    const domain = await this.find(name);
    if (!domain) throw DomainError.invalid(field, `there is no domain ${name}; add it with POST /v1/domains`);
    return domain;
  }
}
