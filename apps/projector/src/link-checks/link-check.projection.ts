import { Injectable } from '@nestjs/common';
import { Database, type Tables } from '@waypost/database';
import { belongsTo, domainAggregate, foldEach, idOf, linkAggregate, type Recorded } from '@waypost/domain';
import { EventStore, LogReaders, Streams, type Writes } from '@waypost/event-store';
import { sql } from 'kysely';
import { CheckJobs } from './check-jobs';
import { replaceChecks } from './replace-checks';

const linksPerSweep = 500;
const positionsPerSweep = 20_000;

/** Keeps a row in link_checks for each destination of the domains that have `checkLinks` on. */
@Injectable()
export class LinkCheckProjection {
  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
    private readonly streams: Streams,
    readers: LogReaders,
    jobs: CheckJobs,
  ) {
    readers.add({
      name: 'link-checks',
      batchDelayMs: 200,
      read: (events) => this.read(events),
      afterBatch: (position) => this.sweep(position),
      onWritten: jobs.wake,
    });
  }

  private async read(events: Recorded[]): Promise<Writes | undefined> {
    const checked = this.database.selectFrom('checked_domains').select('domain').where('enabled', '=', true);
    const enabled = new Set((await checked.execute()).map(({ domain }) => domain));
    const toggled = new Map<string, Tables['checked_domains']>();
    for (const event of events) {
      if (!belongsTo(domainAggregate, event)) continue;
      const domain = idOf(event.stream);
      const wanted = event.type === 'DomainDeleted' ? false : event.data.checkLinks;
      if (wanted === undefined || wanted === enabled.has(domain)) continue;
      if (wanted) enabled.add(domain);
      else enabled.delete(domain);
      toggled.set(domain, { domain, enabled: wanted, swept: 0, sweep_to: events.at(-1)?.position ?? 0 });
    }
    if (enabled.size === 0 && toggled.size === 0) return undefined;

    const links = await this.streams.statesAfter(linkAggregate, events);
    return async (transaction) => {
      if (toggled.size > 0) {
        const [domains, rows] = [[...toggled.keys()], [...toggled.values()]];
        await transaction.deleteFrom('checked_domains').where('domain', 'in', domains).execute();
        await transaction.insertInto('checked_domains').values(rows).execute();
      }
      await replaceChecks(transaction, links, enabled, 'first');
    };
  }

  /** Adds or removes the checks for the next batch of the links that a domain had when its `checkLinks` changed. */
  private async sweep(position: number): Promise<Writes | undefined> {
    const pending = this.database.selectFrom('checked_domains').selectAll().whereRef('swept', '<', 'sweep_to');
    const sweep = await pending.orderBy('swept').limit(1).executeTakeFirst();
    if (!sweep) return undefined;
    const { domain, enabled, swept } = sweep;
    const end = Math.min(sweep.sweep_to, swept + positionsPerSweep);
    const { rows } = await sql<{ stream: string; position: number }>`
      select stream, position from events
      where type = 'LinkCreated' and position > ${swept} and position <= ${end} and data ->> 'domain' = ${domain}
      order by position limit ${linksPerSweep}`.execute(this.database);
    const streams = rows.map(({ stream }) => stream);
    const links = foldEach(linkAggregate, await this.store.readStreams(streams, position));

    return async (transaction) => {
      const reached = rows[linksPerSweep - 1]?.position ?? end;
      const claimed = await sql`
        update checked_domains set swept = ${reached}
        where domain = ${domain} and swept = ${swept} and sweep_to = ${sweep.sweep_to} returning true
      `.execute(transaction);
      if (claimed.rows.length === 0) return;
      await replaceChecks(transaction, links, new Set(enabled ? [domain] : []), 'last');
    };
  }
}
