import { Inject, Injectable } from '@nestjs/common';
import { ClickReader, clickView } from '@waypost/click-store';
import { Database } from '@waypost/database';
import { CLICKS, eventView } from '@waypost/domain';
import { EventStore } from '@waypost/event-store';
import { SETTINGS, type Settings } from '@waypost/settings';
import type { Delivery } from './backlog';

/** Builds a delivery's body from the log or the clicks at each attempt, so that the backlog stores no copies. */
@Injectable()
export class PayloadBuilder {
  private readonly clicks: ClickReader;
  private readonly defaultHost: string;

  constructor(
    private readonly store: EventStore,
    database: Database,
    @Inject(SETTINGS) settings: Settings,
  ) {
    this.clicks = new ClickReader(database);
    this.defaultHost = new URL(settings.WAYPOST_BASE_URL).hostname;
  }

  /** Returns undefined for a batch whose clicks have been dropped by retention. */
  async build(delivery: Delivery): Promise<object | undefined> {
    const before = delivery.first_position - 1;
    if (delivery.type !== CLICKS) return (await this.store.readAfter(before, 1)).map(eventView)[0];

    const page = await this.clicks.after(before, delivery.size, { from: delivery.clicks_since?.getTime() });
    const clicks = page.clicks
      .filter((click) => click.position <= delivery.last_position)
      .map((click) => clickView(click, this.defaultHost));
    if (clicks.length === 0) return undefined;
    return { id: delivery.id, type: CLICKS, at: delivery.created_at.toISOString(), data: { clicks } };
  }
}
