import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { WorkerLoop } from '@waypost/app-process';
import { linkListRow, type Tables } from '@waypost/database';
import { type Link, linkAggregate } from '@waypost/domain';
import { AppendSignal, Checkpoints, EventStore, LINK_LIST, Streams } from '@waypost/event-store';
import { sql, type Transaction } from 'kysely';

/** Keeps the table that links are listed and searched in level with the log. */
@Injectable()
export class LinkListProjection implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly loop = new WorkerLoop('Link list', () => this.step(), 1000);

  constructor(
    private readonly store: EventStore,
    private readonly streams: Streams,
    private readonly checkpoints: Checkpoints,
    private readonly appended: AppendSignal,
  ) {}

  onApplicationBootstrap(): void {
    this.appended.listen(() => this.loop.wake());
    this.loop.start();
  }

  onModuleDestroy(): Promise<void> {
    return this.loop.stop();
  }

  private async step(): Promise<boolean> {
    const from = await this.checkpoints.read(LINK_LIST);
    const events = await this.store.readAfter(from);
    const last = events.at(-1);
    if (!last) return false;
    const links = await this.streams.statesAfter(linkAggregate, events);
    await this.checkpoints.advance(LINK_LIST, from, last.position, (transaction) => replaceRows(transaction, links));
    return true;
  }
}

async function replaceRows(transaction: Transaction<Tables>, links: Map<string, Link | undefined>): Promise<void> {
  if (links.size === 0) return;
  const rows = [...links.values()].filter((link) => link !== undefined).map(linkListRow);
  await sql`delete from link_list where id = any(${[...links.keys()]}::text[])`.execute(transaction);
  // Every link has a row of counts from the start, so that sorting by clicks can walk that table's index.
  await sql`
    with listed as (
      insert into link_list select * from json_populate_recordset(null::link_list, ${JSON.stringify(rows)}) returning id
    )
    insert into link_clicks (link_id) select id from listed order by id on conflict do nothing`.execute(transaction);
}
