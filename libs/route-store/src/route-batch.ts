import { foldKey } from '@waypost/domain';
import type { DomainRoute, LinkRoute } from '@waypost/routing';
import { DOMAIN_SHARD, routeName, shardOf } from './layout';

/** Changes to routes, sorted into shards. The last change to a route wins, and an undefined route is removed. */
export class RouteBatch {
  private readonly shards = new Map<number, Map<string, string>>();

  setLink(domain: string, key: string, route: LinkRoute | undefined): void {
    const name = routeName(domain, foldKey(key));
    this.set(shardOf(name), name, route);
  }

  setDomain(name: string, route: DomainRoute | undefined): void {
    this.set(DOMAIN_SHARD, name, route);
  }

  touches(shard: number): boolean {
    return this.shards.has(shard);
  }

  /** Each route's name, and its text or the empty string. */
  changesIn(shard: number): [string, string][] {
    return [...(this.shards.get(shard) ?? [])];
  }

  private set(shard: number, name: string, route: object | undefined): void {
    const changes = this.shards.get(shard) ?? new Map<string, string>();
    this.shards.set(shard, changes.set(name, route ? JSON.stringify(route) : ''));
  }
}
