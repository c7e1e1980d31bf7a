import { Injectable } from '@nestjs/common';
import {
  belongsTo,
  domainAggregate,
  keysOf,
  type Link,
  linkAggregate,
  pageAggregate,
  rewriteTagAggregate,
  ruleAggregate,
} from '@waypost/domain';
import { EventStore, Streams } from '@waypost/event-store';
import { pageRoute } from '@waypost/pages';
import { RouteBatch } from '@waypost/route-store';
import { domainRoute, linkRoute, ruleRoute } from '@waypost/routing';
import { AllowanceSeeder } from './allowance-seeder';

/**
 * Turns a stretch of the log into routes. A route is always made whole from its link's state, never patched, so
 * applying a stretch twice does no harm.
 */
@Injectable()
export class RouteChanges {
  constructor(
    private readonly store: EventStore,
    private readonly streams: Streams,
    private readonly seeder: AllowanceSeeder,
  ) {}

  /** The next changes and the position they lead to, or undefined at the end of the log. */
  async after(position: number): Promise<{ batch: RouteBatch; position: number } | undefined> {
    const events = await this.store.readAfter(position);
    const last = events.at(-1);
    if (!last) return undefined;

    const batch = new RouteBatch();
    // Removals go first: a later link in the same stretch may have taken a purged key.
    for (const event of events) {
      if (!belongsTo(linkAggregate, event) || event.type !== 'LinkPurged') continue;
      for (const key of event.data.keys) batch.setLink(event.data.domain, key, undefined);
    }
    const links = await this.streams.statesAfter(linkAggregate, events);
    await this.addLinks(
      batch,
      [...links.values()].filter((link) => link !== undefined),
    );
    for (const [name, domain] of await this.streams.statesAfter(domainAggregate, events)) {
      batch.setDomain(name, domain && domainRoute(domain), domain?.settings.layout ?? undefined);
    }
    for (const [id, page] of await this.streams.statesAfter(pageAggregate, events))
      batch.setPage(id, page && pageRoute(page));
    for (const [id, rule] of await this.streams.statesAfter(ruleAggregate, events))
      batch.setRule(id, rule && ruleRoute(rule));
    for (const [name, tag] of await this.streams.statesAfter(rewriteTagAggregate, events))
      batch.setTag(name, tag?.pattern);
    return { batch, position: last.position };
  }

  private async addLinks(batch: RouteBatch, links: Link[]): Promise<void> {
    const hashes = await this.store.secrets(links.flatMap((link) => link.settings.passwordId ?? []));
    await this.seeder.seed(links.filter((link) => link.settings.maxClicks !== null).map((link) => link.id));
    for (const link of links) {
      const { passwordId } = link.settings;
      const hash = passwordId === null ? undefined : hashes.get(passwordId);
      if (passwordId !== null && hash === undefined) throw new Error(`The password of link ${link.id} is missing`);
      const route = linkRoute(link, hash);
      for (const key of keysOf(link)) batch.setLink(link.domain, key, route);
    }
  }
}
