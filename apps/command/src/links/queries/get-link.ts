import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Database } from '@waypost/database';
import { linkAggregate, requireReadable, time } from '@waypost/domain';
import { Streams } from '@waypost/event-store';
import { sql } from 'kysely';
import { z } from 'zod';
import type { Caller } from '../../base/auth/caller';
import type { LinkView } from '../link-schemas';
import { type Counts, LinkViews } from '../link-views';

export const linkAtQuerySchema = z.strictObject({
  at: time.optional().describe('Show the link as it was at this time.'),
});
export type LinkAtQuery = z.output<typeof linkAtQuerySchema>;

export class GetLink extends Query<LinkView> {
  constructor(
    readonly id: string,
    readonly at: string | undefined,
    readonly caller: Caller,
  ) {
    super();
  }
}

/** Reads the log, not a read model, so it shows a command even while the projector is down. */
@QueryHandler(GetLink)
export class GetLinkHandler implements IQueryHandler<GetLink> {
  constructor(
    private readonly streams: Streams,
    private readonly views: LinkViews,
    private readonly database: Database,
  ) {}

  async execute({ id, at, caller }: GetLink): Promise<LinkView> {
    const { state } = await this.streams.load(linkAggregate, id, (event) => at === undefined || event.at <= at);
    const link = requireReadable(caller.actor, state);
    if (at === undefined) return this.views.current(link);
    return this.views.of(link, await this.countsAt(id, at), Date.parse(at));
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
    return rows[0] ?? { clicks: 0, bots: 0 };
  }
}
