import { Injectable, Logger } from '@nestjs/common';
import { Database } from '@waypost/database';
import { belongsTo, changeLink, idOf, linkAggregate, type Recorded, streamOf, systemActor } from '@waypost/domain';
import { EventStore, LogReaders, Streams, type Writes } from '@waypost/event-store';
import { type DueJob, Jobs } from '@waypost/jobs';
import { sql } from 'kysely';
import { TitleFetcher } from './title-fetcher';
import { asksForTitle, urlToFetch } from './title-request';

interface Request {
  link_id: string;
  version: number;
}

const concurrency = 16;
const retryDelaysMs = [2000, 60_000, 15 * 60_000];
const longestRetryMs = 3_600_000;

/** Log → title_requests → queue → log. The table holds what is still to do, so Redis may lose the queue. */
@Injectable()
export class TitleJobs {
  private readonly logger = new Logger('Titles');

  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
    private readonly streams: Streams,
    private readonly fetcher: TitleFetcher,
    readers: LogReaders,
    jobs: Jobs,
  ) {
    const wake = jobs.feed<Request>('titles', {
      concurrency,
      due: (limit) => this.due(limit),
      run: ({ data }, stopping) => this.run(data, stopping),
    });
    readers.add({ name: 'titles', gatherMs: 100, read: noteRequests, written: wake });
  }

  private async due(limit: number): Promise<DueJob<Request>[]> {
    const { rows } = await sql<Request>`
      select link_id, version from title_requests where due_at <= now()
      order by due_at limit ${limit}`.execute(this.database);
    return rows.map((data) => ({ id: `${data.link_id}-${data.version}`, data }));
  }

  private async run(request: Request, stopping: AbortSignal): Promise<void> {
    const itsRow = sql`link_id = ${request.link_id} and version = ${request.version}`;
    const { rows } = await sql<{ attempts: number }>`
      select attempts from title_requests where ${itsRow} and due_at <= now()`.execute(this.database);
    if (!rows[0]) return;
    const retryMs = await this.attempt(request, retryDelaysMs[rows[0].attempts], stopping);
    await sql`
      update title_requests set attempts = attempts + 1, due_at = now() + ${retryMs ?? null} * interval '1 ms'
      where ${itsRow}`.execute(this.database);
  }

  /** Gives the time until the next attempt, if there is to be one. */
  private async attempt(
    request: Request,
    delayMs: number | undefined,
    stopping: AbortSignal,
  ): Promise<number | undefined> {
    const url = await this.wantedUrl(request);
    if (url === undefined) return undefined;
    const fetched = await this.fetcher.fetch(url, stopping);
    if ('title' in fetched) {
      await this.streams.execute(linkAggregate, request.link_id, { actor: systemActor }, async (link) => ({
        // Asked again, because the link may have changed while the page was on its way.
        events: link && (await this.wantedUrl(request)) !== undefined ? changeLink(link, fetched) : [],
      }));
    } else if (fetched.retry && delayMs !== undefined) {
      return Math.min(longestRetryMs, Math.max(delayMs, fetched.retry.afterMs));
    } else this.logger.log(`No title for link ${request.link_id}: ${fetched.cause}`);
    return undefined;
  }

  private async wantedUrl({ link_id, version }: Request): Promise<string | undefined> {
    const events = await this.store.readStreams([streamOf(linkAggregate, link_id)]);
    return urlToFetch(
      events.filter((event) => belongsTo(linkAggregate, event)),
      version,
    );
  }
}

function noteRequests(events: Recorded[]): Writes | undefined {
  const requests = events.filter((event) => belongsTo(linkAggregate, event) && asksForTitle(event));
  const latest = new Map(requests.map(({ stream, version }) => [idOf(stream), version]));
  if (latest.size === 0) return undefined;
  return async (transaction) => {
    await sql`
      insert into title_requests (link_id, version, due_at)
      select *, now() from unnest(${[...latest.keys()]}::text[], ${[...latest.values()]}::integer[])
      on conflict (link_id) do update set version = excluded.version, attempts = 0, due_at = excluded.due_at
      where title_requests.version < excluded.version`.execute(transaction);
  };
}
