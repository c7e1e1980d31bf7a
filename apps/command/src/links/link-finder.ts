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
   * The link, in any state, that a visitor reaches by a decoded key or alias: the exact spelling first, then the oldest
   * in any case. It reads the log, so it is never behind. `domain` is a stored name.
   */
  async byKey(domain: string, key: string): Promise<Link | undefined> {
    const route = await lookUpKey(new EventLogRoutes(this.store, this.streams, {}), domain, key);
    return typeof route === 'string' ? undefined : (await this.streams.load(linkAggregate, route.id)).state;
  }
}
