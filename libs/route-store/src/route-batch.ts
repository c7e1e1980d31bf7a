import { foldKey, type Layout } from '@waypost/domain';
import type { DomainRoute, LinkRoute, PageRoute, RuleRoute } from '@waypost/routing';
import { DOMAIN_SHARD, layoutName, pageName, routeName, RULE_SHARD, ruleEntryName, shardOf } from './layout';

/** Changes to routes, sorted into shards. The last change to a route wins, and an undefined route is removed. */
export class RouteBatch {
  private readonly shards = new Map<number, Map<string, string>>();

  setLink(domain: string, key: string, route: LinkRoute | undefined): void {
    const name = routeName(domain, foldKey(key));
    this.set(shardOf(name), name, route);
  }

  setDomain(name: string, route: DomainRoute | undefined, layout: Layout | undefined): void {
    this.set(DOMAIN_SHARD, name, route);
    this.set(shardOf(layoutName(name)), layoutName(name), layout);
  }

  setPage(id: string, route: PageRoute | undefined): void {
    this.set(shardOf(pageName(id)), pageName(id), route);
  }

  setRule(id: string, route: RuleRoute | undefined): void {
    this.set(RULE_SHARD, ruleEntryName('rule', id), route);
  }

  setTag(name: string, pattern: string | undefined): void {
    this.set(RULE_SHARD, ruleEntryName('tag', name), pattern === undefined ? undefined : { pattern });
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
