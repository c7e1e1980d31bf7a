import { Inject, Injectable, type OnApplicationShutdown, type BeforeApplicationShutdown } from '@nestjs/common';
import { DEFAULT_DOMAIN, type Layout } from '@waypost/domain';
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
  type LinkSource,
  type Lookup,
  type PageRoute,
  type Site,
} from '@waypost/routing';
import { SETTINGS, type Settings } from '@waypost/settings';
import { Redis } from 'ioredis';
import { type Cached, routeBounds, RouteCache } from './route-cache';
import { RuleSync } from './rule-sync';
import { StrangerLinks } from './stranger-links';

const timing = { maxAgeMs: 30_000, patienceMs: 250 };
const bareDefaultDomain: DomainRoute = { name: DEFAULT_DOMAIN };

@Injectable()
export class CachedRoutes implements LinkSource, BeforeApplicationShutdown, OnApplicationShutdown {
  private readonly reader: RouteReader;
  /** Links, pages and layouts. Their names tell them apart. */
  private readonly routes: RouteCache<object>;
  private readonly domainTable: RouteCache<DomainTable>;
  private readonly rules: RuleSync;
  private readonly subscription: Subscription;
  private readonly defaultHost: string;

  constructor(@Inject(SETTINGS) settings: Settings, redis: Redis) {
    const reader = (this.reader = new RouteReader(redis));
    this.defaultHost = hostOf(new URL(settings.WAYPOST_BASE_URL).host);
    const catchUp = (): Promise<unknown> => this.subscription.catchUp();
    this.routes = new RouteCache((name) => reader.route(name), catchUp, { ...timing, ...routeBounds });
    this.domainTable = new RouteCache(() => reader.domains(), catchUp, { ...timing, entries: 1, size: 2 ** 30 });
    this.rules = new RuleSync(reader);
    this.subscription = new Subscription(settings, CHANGES_CHANNEL, {
      message: (text) => text.split('\n').forEach((name) => this.invalidate(name)),
      status: (subscribed) => {
        this.routes.setListening(subscribed);
        this.domainTable.setListening(subscribed);
        this.rules.rereadAll();
      },
    });
  }

  /** An unknown host gets the default domain. */
  site(host: string): Site | Promise<Site> {
    if (!this.rules.loaded) return this.rules.firstLoad().then(() => this.site(host));
    const table = this.domainTable.get(DOMAIN_TABLE);
    return table instanceof Promise ? table.then((read) => this.siteIn(read, host)) : this.siteIn(table, host);
  }

  /** What to look links up in instead of this, if the site was given to the host only for want of another. */
  forStranger(host: string, { domain }: Site): StrangerLinks | undefined {
    if (host === this.defaultHost || host === domain.name) return undefined;
    return new StrangerLinks(this, async () => {
      const reading = await this.reader.domain(host);
      if (typeof reading === 'object') this.invalidate(DOMAIN_TABLE);
      return reading;
    });
  }

  link(domain: string, foldedKey: string): Lookup | Promise<Lookup> {
    return this.read<LinkRoute>(routeName(domain, foldedKey));
  }

  async page(id: string): Promise<Cached<PageRoute>> {
    return this.read<PageRoute>(pageName(id));
  }

  /** Undefined also when it cannot be read: a page without its layout beats no page. */
  async layout({ name, hasLayout }: DomainRoute): Promise<Layout | undefined> {
    const layout = hasLayout && (await Promise.resolve(this.read<Layout>(layoutName(name))).catch(() => undefined));
    return typeof layout === 'object' ? layout : undefined;
  }

  async isReady(): Promise<boolean> {
    return this.rules.loaded && (await this.reader.position().catch(() => undefined)) !== undefined;
  }

  beforeApplicationShutdown(): Promise<void> {
    return this.rules.stop();
  }

  onApplicationShutdown(): void {
    this.subscription.close();
  }

  private read<T>(name: string): T | Promise<Cached<T>> {
    return this.routes.get(name) as T | Promise<Cached<T>>;
  }

  private siteIn(table: Cached<DomainTable>, host: string): Site {
    if (typeof table === 'string') throw new Error('The domains are not known');
    const domain = table.get(host) ?? table.get(DEFAULT_DOMAIN) ?? bareDefaultDomain;
    return { domain, rules: this.rules.table.rulesOf(domain.name) };
  }

  private invalidate(name: string): void {
    if (name === ALL_ROUTES) {
      this.routes.distrust();
      this.domainTable.distrust();
      this.rules.rereadAll();
    } else if (name === DOMAIN_TABLE) {
      // Not forgotten: without any table, no cached link could be served if Redis went away now.
      this.domainTable.outdate(name);
    } else if (ruleEntryOf(name)) this.rules.reread(name);
    else this.routes.forget(name);
  }
}
