import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { Subscription } from '@waypost/redis';
import { ALL_ROUTES, CHANGES_CHANNEL, DOMAIN_TABLE, routeName, RouteReader } from '@waypost/route-store';
import type { DomainTable, LinkRoute, Lookup, RouteSource } from '@waypost/routing';
import { required, SETTINGS, type Settings } from '@waypost/settings';
import { Redis } from 'ioredis';
import { RouteCache } from './route-cache';

const timing = { maxAgeMs: 30_000, patienceMs: 250 };

@Injectable()
export class CachedRoutes implements RouteSource, OnApplicationShutdown {
  private readonly reader: RouteReader;
  private readonly links: RouteCache<LinkRoute>;
  private readonly domainTable: RouteCache<DomainTable>;
  private readonly subscription: Subscription;

  constructor(@Inject(SETTINGS) settings: Settings, redis: Redis) {
    const reader = (this.reader = new RouteReader(redis));
    this.links = new RouteCache((name) => reader.link(name), { ...timing, entries: 100_000, size: 24_000_000 });
    this.domainTable = new RouteCache(() => reader.domains(), { ...timing, entries: 1, size: 2 ** 30 });
    this.subscription = new Subscription(required(settings, 'REDIS_URL'), CHANGES_CHANNEL, {
      message: (text) => this.invalidate(text),
      status: (subscribed) => {
        this.links.setListening(subscribed);
        this.domainTable.setListening(subscribed);
      },
    });
  }

  link(domain: string, foldedKey: string): Lookup | Promise<Lookup> {
    return this.links.get(routeName(domain, foldedKey));
  }

  domains(): DomainTable | Promise<DomainTable> {
    const table = this.domainTable.get(DOMAIN_TABLE);
    return table instanceof Promise ? table.then(certain) : table;
  }

  async isReady(): Promise<boolean> {
    return (await this.reader.position().catch(() => undefined)) !== undefined;
  }

  onApplicationShutdown(): void {
    this.subscription.close();
  }

  private invalidate(message: string): void {
    // The domain table is only made stale: without any table, no cached link could be served if Redis went away now.
    if (message === ALL_ROUTES || message === DOMAIN_TABLE) this.domainTable.distrust();
    if (message === ALL_ROUTES) this.links.distrust();
    else for (const name of message.split('\n')) this.links.forget(name);
  }
}

function certain(table: DomainTable | string): DomainTable {
  if (typeof table === 'string') throw new Error('The domains are not known');
  return table;
}
