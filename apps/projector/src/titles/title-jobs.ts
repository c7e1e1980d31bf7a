import { Injectable, Logger } from '@nestjs/common';
import { Database } from '@waypost/database';
import {
  belongsTo,
  changeLink,
  idOf,
  linkAggregate,
  type Recorded,
  requestsTitle,
  streamOf,
  systemActor,
  titleRetryDelayMs,
  urlToFetchTitleFrom,
} from '@waypost/domain';
import { EventStore, LogReaders, Streams, type Writes } from '@waypost/event-store';
import { type DueJob, Jobs } from '@waypost/jobs';
import { sql } from 'kysely';
import { titleLimits } from '../limits';
import { TitleFetcher } from './title-fetcher';

interface TitleRequest {
  link_id: string;
  version: number;
}

/**
 * Projects title requests from the log into title_requests, fetches each title in a job, and appends it to the log. The
 * table records the outstanding work, so nothing is lost if Redis loses the queue.
 */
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
    const wake = jobs.poll<TitleRequest>('titles', {
      concurrency: titleLimits.concurrency,
      due: (limit) => this.due(limit),
      run: ({ data }, stopping) => this.run(data, stopping),
    });
    readers.add({ name: 'titles', batchDelayMs: 100, read: projectRequests, onWritten: wake });
  }

  private async due(limit: number): Promise<DueJob<TitleRequest>[]> {
    const { rows } = await sql<TitleRequest>`
      select link_id, version from title_requests where due_at <= now()
      order by due_at limit ${limit}`.execute(this.database);
    return rows.map((data) => ({ id: `${data.link_id}-${data.version}`, data }));
  }

  private async run(request: TitleRequest, stopping: AbortSignal): Promise<void> {
    const isThisRequest = sql`link_id = ${request.link_id} and version = ${request.version}`;
    const { rows } = await sql<{ attempts: number }>`
      select attempts from title_requests where ${isThisRequest} and due_at <= now()`.execute(this.database);
    if (!rows[0]) return;
    const retryMs = await this.attempt(request, rows[0].attempts, stopping);
    await sql`
      update title_requests set attempts = attempts + 1, due_at = now() + ${retryMs ?? null} * interval '1 ms'
      where ${isThisRequest}`.execute(this.database);
  }

  /** Returns the delay before the next attempt, if there is to be one. */
  private async attempt(request: TitleRequest, attempts: number, stopping: AbortSignal): Promise<number | undefined> {
    const url = await this.wantedUrl(request);
    if (url === undefined) return undefined;
    const fetched = await this.fetcher.fetch(url, stopping);
    if ('title' in fetched) {
      await this.streams.execute(linkAggregate, request.link_id, { actor: systemActor }, async (link) => ({
        // Checked again, because the link may have changed while the page was being fetched.
        events: link && (await this.wantedUrl(request)) !== undefined ? changeLink(link, fetched) : [],
      }));
      return undefined;
    }
    const retryMs = titleRetryDelayMs(attempts, fetched.result);
    if (retryMs === undefined) this.logger.log(`No title for link ${request.link_id}: ${fetched.cause}`);
    return retryMs;
  }

  private async wantedUrl({ link_id, version }: TitleRequest): Promise<string | undefined> {
    const events = await this.store.readStreams([streamOf(linkAggregate, link_id)]);
    const history = events.filter((event) => belongsTo(linkAggregate, event));
    return urlToFetchTitleFrom(history, version);
  }
}

function projectRequests(events: Recorded[]): Writes | undefined {
  const requests = events.filter((event) => belongsTo(linkAggregate, event) && requestsTitle(event));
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
