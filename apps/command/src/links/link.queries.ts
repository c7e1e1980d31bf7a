import { Injectable, type StreamableFile } from '@nestjs/common';
import { Database } from '@waypost/database';
import { type EventView, fold, type Link, linkAggregate, requireReadable, streamOf } from '@waypost/domain';
import { EventStore, Streams } from '@waypost/event-store';
import { lookUpKey } from '@waypost/routing';
import { sql } from 'kysely';
import type { Caller } from '../base/auth/caller';
import { Domains } from '../base/hosts/domains';
import { historyPage } from '../base/http/history-page';
import type { Page, Paging } from '../base/http/paging';
import { EventLogRoutes } from '../loops/event-log-routes';
import type { LinkView } from './link-schemas';
import { type Counts, LinkViews, noClicks } from './link-views';
import { qrCodeOf, type QrOptions } from './qr-code';

/** Reads one link from the log, not from a read model, so it shows a command even while the projector is down. */
@Injectable()
export class LinkQueries {
  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
    private readonly streams: Streams,
    private readonly domains: Domains,
    private readonly views: LinkViews,
  ) {}

  async get(id: string, at: string | undefined, caller: Caller): Promise<LinkView> {
    const { state } = await this.streams.load(linkAggregate, id, (event) => at === undefined || event.at <= at);
    const link = requireReadable(caller.actor, state);
    if (at === undefined) return this.views.current(link);
    return this.views.of(link, await this.countsAt(id, at), Date.parse(at));
  }

  async history(id: string, paging: Paging, caller: Caller): Promise<Page<EventView>> {
    const events = await this.store.readStreams([streamOf(linkAggregate, id)]);
    // Access is checked against the link as it was created, so the history of a purged link can still be read.
    requireReadable(caller.actor, fold(linkAggregate, events.slice(0, 1)));
    return historyPage(events, paging);
  }

  async qrCode(id: string, options: QrOptions, caller: Caller): Promise<StreamableFile> {
    const link = requireReadable(caller.actor, (await this.streams.load(linkAggregate, id)).state);
    return qrCodeOf(this.domains.shortUrl(link.domain, link.key), options);
  }

  /**
   * Finds the link, in any state, that a decoded key or alias leads to. The exact spelling wins, then the oldest link
   * in any case. `domain` is a stored name, not a host, and the caller must have checked access to it.
   */
  async byKey(domain: string, key: string): Promise<Link | undefined> {
    const route = await lookUpKey(new EventLogRoutes(this.store, this.streams, {}), domain, key);
    return typeof route === 'string' ? undefined : (await this.streams.load(linkAggregate, route.id)).state;
  }

  /** Counts back from the present, because the oldest raw clicks may have been dropped. */
  private async countsAt(id: string, at: string): Promise<Counts> {
    const { rows } = await sql<Counts>`
      select link_clicks.clicks - since.clicks as clicks, link_clicks.bots - since.bots as bots
      from link_clicks, (
        select count(*) filter (where not bot) as clicks, count(*) filter (where bot) as bots
        from clicks where link_id = ${id} and at > ${at}
      ) since
      where link_id = ${id}`.execute(this.database);
    return rows[0] ?? noClicks;
  }
}
