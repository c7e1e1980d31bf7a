import { Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';
import { EventStore, LINK_LIST } from '@waypost/event-store';
import { registerGauge, withProbeTimeout } from '@waypost/metrics';
import { RouteReader } from '@waypost/route-store';
import { Redis } from 'ioredis';
import { sql } from 'kysely';

interface Lag {
  name: string;
  events: number;
  seconds: number;
}

/** Reports how far each reader of the event log lags behind. */
@Injectable()
export class LagMetrics {
  private readonly routes: RouteReader;

  constructor(
    private readonly database: Database,
    store: EventStore,
    redis: Redis,
  ) {
    this.routes = new RouteReader(redis);
    const lags = withProbeTimeout(() => this.read());
    const lagIn = (unit: 'events' | 'seconds') => async () =>
      Object.fromEntries((await lags()).map((lag) => [lag.name, lag[unit]]));
    const label = 'projection';

    registerGauge({ name: 'waypost_log_position', help: 'Of the newest event.' }, () => store.head());
    registerGauge({ name: 'waypost_projection_lag_events', help: 'Events not yet read.', label }, lagIn('events'));
    registerGauge(
      { name: 'waypost_projection_lag_seconds', help: 'Age of the oldest event not yet read.', label },
      lagIn('seconds'),
    );
  }

  private async read(): Promise<Lag[]> {
    // An unfilled Redis is at position 0. While Redis is unreachable, no lag is reported for the routes.
    const routes = await this.routes.position().then(
      (position) => position ?? 0,
      () => null,
    );
    const { rows } = await sql<Lag>`
      with readers as (
        select name, max(position) as position from (
          select name, position from checkpoints
          union all values (${LINK_LIST}::text, 0), ('routes', ${routes}::bigint)
        ) known where position is not null group by name
      )
      select name, greatest(0, head.position - readers.position) as events,
        greatest(0, extract(epoch from now() - unread.at))::float8 as seconds
      from readers cross join event_counter head
      left join events unread on unread.position = readers.position + 1`.execute(this.database);
    return rows;
  }
}
