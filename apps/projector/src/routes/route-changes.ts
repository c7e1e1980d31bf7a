import { Injectable } from '@nestjs/common';
import {
  belongsTo,
  domainAggregate,
  keysOf,
  type Link,
  linkAggregate,
  type LinkEvent,
  pageAggregate,
  rewriteTagAggregate,
  ruleAggregate,
} from '@waypost/domain';
import { EventStore, Streams } from '@waypost/event-store';
import { pageRoute } from '@waypost/pages';
import { RouteBatch } from '@waypost/route-store';
import { caseVariantName, caseVariantsRoute, domainRoute, linkRoute, lookupName, ruleRoute } from '@waypost/routing';

export interface Changes {
  batch: RouteBatch;
  position: number;
  /** The changed links that have `maxClicks`. */
  linksWithQuota: Link[];
}

/**
 * Turns a batch of events into routes. A route is always built whole from its link's state and never patched, so
 * applying a batch twice does no harm.
 */
@Injectable()
export class RouteChanges {
  constructor(
    private readonly store: EventStore,
    private readonly streams: Streams,
  ) {}

  /** Reads the next changes and the position they lead to. Returns undefined at the end of the log. */
  async after(position: number): Promise<Changes | undefined> {
    const events = await this.store.readAfter(position);
    const last = events.at(-1);
    if (!last) return undefined;

    const batch = new RouteBatch();
    // Key changes go first, because a later link in the same batch may have taken a purged key.
    for (const event of events) if (belongsTo(linkAggregate, event)) applyKeyChanges(batch, event);
    const states = await this.streams.statesAfter(linkAggregate, events);
    const links = [...states.values()].filter((link) => link !== undefined);
    await this.addLinks(batch, links);
    for (const [name, domain] of await this.streams.statesAfter(domainAggregate, events)) {
      batch.setDomain(name, domain && domainRoute(domain), domain?.settings.layout ?? undefined);
    }
    for (const [id, page] of await this.streams.statesAfter(pageAggregate, events))
      batch.setPage(id, page && pageRoute(page));
    for (const [id, rule] of await this.streams.statesAfter(ruleAggregate, events))
      batch.setRule(id, rule && ruleRoute(rule));
    for (const [name, tag] of await this.streams.statesAfter(rewriteTagAggregate, events))
      batch.setTag(name, tag?.pattern);
    return { batch, position: last.position, linksWithQuota: links.filter((link) => link.settings.maxClicks !== null) };
  }

  private async addLinks(batch: RouteBatch, links: Link[]): Promise<void> {
    const hashes = await this.store.secrets(links.flatMap((link) => link.settings.passwordId ?? []));
    for (const link of links) {
      const { passwordId } = link.settings;
      const hash = passwordId === null ? undefined : hashes.get(passwordId);
      if (passwordId !== null && hash === undefined) throw new Error(`The password of link ${link.id} is missing`);
      const route = linkRoute(link, hash);
      for (const key of keysOf(link)) batch.setLink(link.domain, lookupName(link, key), route);
    }
  }
}

/** Applies what a link's state does not show: purged keys, and which case variant of a key is the oldest. */
function applyKeyChanges(batch: RouteBatch, { type, data }: LinkEvent): void {
  if (type === 'LinkCreated') {
    for (const { key, oldest } of data.twins ?? []) if (oldest) batch.setLink(data.domain, key, caseVariantsRoute(key));
  } else if (type === 'LinkPurged') {
    for (const key of data.keys) batch.setLink(data.domain, key, undefined);
    for (const { key, heir } of data.twins ?? []) {
      batch.setLink(data.domain, caseVariantName(key), undefined);
      if (heir !== undefined) batch.setLink(data.domain, key, caseVariantsRoute(heir));
    }
  }
}
