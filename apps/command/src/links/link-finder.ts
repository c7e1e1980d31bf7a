import { Injectable } from '@nestjs/common';
import { type Link, linkAggregate } from '@waypost/domain';
import { EventStore, Streams } from '@waypost/event-store';
import { lookUpKey } from '@waypost/routing';
import { EventLogRoutes } from '../loops/event-log-routes';

@Injectable()
export class LinkFinder {
  constructor(
    private readonly store: EventStore,
    private readonly streams: Streams,
  ) {}

  /**
   * Finds the link, in any state, that a decoded key or alias leads to. The exact spelling wins, then the oldest link
   * in any case. This reads the log, so it is never stale. `domain` is a stored name, not a host.
   */
  async byKey(domain: string, key: string): Promise<Link | undefined> {
    const route = await lookUpKey(new EventLogRoutes(this.store, this.streams, {}), domain, key);
    return typeof route === 'string' ? undefined : (await this.streams.load(linkAggregate, route.id)).state;
  }
}
