import { Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';
import { sql } from 'kysely';
import { ClickPartitions } from './click-partitions';
import type { EnrichedClick } from './enrich';

@Injectable()
export class ClickCounter {
  constructor(
    private readonly database: Database,
    private readonly partitions: ClickPartitions,
  ) {}

  /** Stores clicks and adds them to the counts in one statement. A click whose id is stored already adds nothing. */
  async count(clicks: EnrichedClick[]): Promise<void> {
    await this.partitions.prepareFor(clicks.map((click) => click.at));
    await sql`
      with stored as (
        insert into clicks (at, id, link_id, domain, bot, destination)
        select to_timestamp(at / 1000.0), id, "linkId", domain, bot, destination
        from json_to_recordset(${JSON.stringify(clicks)})
          as click (at bigint, id text, "linkId" text, domain text, bot boolean, destination text)
        on conflict do nothing
        returning link_id, bot
      )
      insert into link_clicks as counts (link_id, clicks, bots)
      select link_id, count(*) filter (where not bot), count(*) filter (where bot)
      from stored group by link_id order by link_id
      on conflict (link_id) do update set clicks = counts.clicks + excluded.clicks, bots = counts.bots + excluded.bots
    `.execute(this.database);
  }
}
