import { type BeforeApplicationShutdown, Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { DEFAULT_DOMAIN, type Layout } from '@waypost/domain';
import { addReadinessCheck } from '@waypost/metrics';
import { Subscription } from '@waypost/redis';
import {
  ALL_ROUTES,
  CHANGES_CHANNEL,
  DOMAIN_TABLE,
  layoutName,
  pageName,
  routeName,
  RouteReader,
  ruleEntryOf,
} from '@waypost/route-store';
import {
  type DomainRoute,
  type DomainTable,
  hostOf,
  type LinkRoute,
  type Lookup,
  type PageRoute,
  type Site,
} from '@waypost/routing';
import { SETTINGS, type Settings } from '@waypost/settings';
import { Redis } from 'ioredis';
import { cacheLimits } from '../limits';
import { type Cached, RouteCache } from './route-cache';
import { RuleSync } from './rule-sync';

export type HostStatus = 'domain' | 'no domain' | 'unsure';

const timing = { maxAgeMs: 30_000, staleTimeoutMs: 250 };
const bareDefaultDomain: DomainRoute = { name: DEFAULT_DOMAIN };

/** This process's view of the routes in Redis, kept current by a subscription to their changes. */
@Injectable()
export class CachedRoutes implements BeforeApplicationShutdown, OnApplicationShutdown {
  readonly defaultHost: string;
  private readonly reader: RouteReader;
  /** Holds links, pages and layouts, which are told apart by their names. */
  private readonly routes: RouteCache<object>;
  private readonly domainTable: RouteCache<DomainTable>;
  private readonly rules: RuleSync;
  private readonly subscription: Subscription;

  constructor(@Inject(SETTINGS) settings: Settings, redis: Redis) {
    const reader = (this.reader = new RouteReader(redis));
    this.defaultHost = hostOf(new URL(settings.WAYPOST_BASE_URL).host);
    const catchUp = (): Promise<void> => this.subscription.catchUp();
    this.routes = new RouteCache((name) => reader.route(name), catchUp, { ...timing, ...cacheLimits.routes });
    this.domainTable = new RouteCache(() => reader.domains(), catchUp, { ...timing, entries: 1, size: 2 ** 30 });
    this.rules = new RuleSync(reader);
    this.subscription = new Subscription(settings, CHANGES_CHANNEL, {
      message: (text) => text.split('\n').forEach((name) => this.invalidate(name)),
      status: (subscribed) => {
        this.routes.setSubscribed(subscribed);
        this.domainTable.setSubscribed(subscribed);
        this.rules.rereadAll();
      },
    });
    addReadinessCheck(() => this.isReady(), 'Redis is away or not filled');
  }

  /** Like `site`, but from memory only. */
  cachedSite(host: string): Site | undefined {
    const table = this.rules.loaded ? this.domainTable.peek(DOMAIN_TABLE) : undefined;
    return table && this.siteIn(table, host);
  }

  /** An unknown host gets the default domain. */
  async site(host: string): Promise<Site> {
    if (!this.rules.loaded) await this.rules.waitForFirstLoad();
    const table = await this.domainTable.get(DOMAIN_TABLE);
    if (typeof table === 'string') throw new Error('The domains are not known');
    return this.siteIn(table, host);
  }

  /** Asks Redis, past the cache, whether a host is a domain. */
  async checkHost(host: string): Promise<HostStatus> {
    const result = await this.reader.domain(host).catch(() => 'unsure' as const);
    if (typeof result === 'string') return result === 'absent' ? 'no domain' : 'unsure';
    this.invalidate(DOMAIN_TABLE);
    return 'domain';
  }

  /** Like `link`, but from memory only. */
  cachedLink(domain: string, name: string): LinkRoute | undefined {
    return this.routes.peek(routeName(domain, name)) as LinkRoute | undefined;
  }

  link(domain: string, name: string): Promise<Lookup> {
    return this.read<LinkRoute>(routeName(domain, name));
  }

  page(id: string): Promise<Cached<PageRoute>> {
    return this.read<PageRoute>(pageName(id));
  }

  /** Returns undefined also if the read fails, because a page without its layout is better than no page. */
  async layout(domain: string): Promise<Layout | undefined> {
    const layout = await this.read<Layout>(layoutName(domain)).catch(() => undefined);
    return typeof layout === 'object' ? layout : undefined;
  }

  beforeApplicationShutdown(): Promise<void> {
    return this.rules.stop();
  }

  onApplicationShutdown(): void {
    this.subscription.close();
  }

  private async isReady(): Promise<boolean> {
    return this.rules.loaded && (await this.reader.position().catch(() => undefined)) !== undefined;
  }

  private read<T>(name: string): Promise<Cached<T>> {
    return this.routes.get(name) as Promise<Cached<T>>;
  }

  private siteIn(table: DomainTable, host: string): Site {
    const domain = table.get(host) ?? table.get(DEFAULT_DOMAIN) ?? bareDefaultDomain;
    return { domain, rules: this.rules.table.rulesOf(domain.name) };
  }

  private invalidate(name: string): void {
    if (name === ALL_ROUTES) {
      this.routes.expireAll();
      this.domainTable.expireAll();
      this.rules.rereadAll();
    } else if (name === DOMAIN_TABLE) {
      // The table is not evicted, because without it no cached link could be served if Redis went away now.
      this.domainTable.markOutdated(name);
    } else if (ruleEntryOf(name)) this.rules.reread(name);
    else this.routes.evict(name);
  }
}
