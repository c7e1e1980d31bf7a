import { hash } from 'node:crypto';
import type { Tables } from '@waypost/database';
import { type Finding, limits } from '@waypost/domain';
import { SHARDS } from '@waypost/route-store';
import { type Kysely, sql } from 'kysely';
import type { RouteChanges } from '../routes/route-changes';

export interface RouteTotals {
  kind: Finding['kind'] | 'right';
  count: number;
  names: string[];
}

/** Digests of the expected routes and of those found in Redis. They are kept in temporary tables to bound memory. */
export class RouteDigests {
  private position = 0;

  constructor(
    private readonly session: Kysely<Tables>,
    private readonly changes: RouteChanges,
  ) {}

  async createTables(): Promise<void> {
    // A removed route keeps its row, with a null digest. `position` is at or after the route's last change.
    await sql`
      create temporary table expected (
        shard smallint, name text collate "C", digest text, position bigint not null, primary key (shard, name)
      );
      create temporary table found (name text collate "C", digest text not null)`.execute(this.session);
  }

  /** Replays the log at least as far as `head`, and returns the position it has reached. */
  async replayUpTo(head: number, progress?: (position: number) => Promise<void>): Promise<number> {
    while (this.position < head) {
      await progress?.(this.position);
      const changes = await this.changes.after(this.position);
      if (!changes) throw new Error(`The log lacks the events after ${this.position}`);
      const rows = SHARDS.flatMap((shard) =>
        changes.batch.changesIn(shard).map(([name, text]) => ({ shard, name, digest: text ? digestOf(text) : null })),
      );
      await sql`
        insert into expected
        select shard, name, digest, ${changes.position} from json_populate_recordset(null::expected, ${JSON.stringify(rows)})
        on conflict (shard, name) do update set digest = excluded.digest, position = excluded.position
      `.execute(this.session);
      this.position = changes.position;
    }
    return this.position;
  }

  async loadActual(pages: AsyncIterable<[string, string][]>): Promise<void> {
    await sql`truncate found`.execute(this.session);
    for await (const page of pages) {
      const names = page.map(([name]) => name.replaceAll('\0', '\uFFFD'));
      const digests = page.map(([, text]) => digestOf(text));
      await sql`insert into found select * from unnest(${names}::text[], ${digests}::text[])`.execute(this.session);
    }
  }

  /** Skips routes that have changed since `checkpoint`, because the scan may have seen either version. */
  async compare(shard: number, checkpoint: number): Promise<RouteTotals[]> {
    const { rows } = await sql<RouteTotals>`
      select kind, count(*), array_agg(name order by name) filter (where rank <= ${limits.verificationFindings}) as names
      from (
        select name, kind, row_number() over (partition by kind order by name) as rank
        from (select * from expected where shard = ${shard}) expected
          full join (select distinct * from found) found using (name),
          lateral (
            select case
              when found.digest is null then 'missing'
              when expected.digest is null then 'stray'
              when expected.digest = found.digest then 'right'
              else 'wrong'
            end
          ) comparison (kind)
        where coalesce(position, 0) <= ${checkpoint} and coalesce(expected.digest, found.digest) is not null
      ) compared group by kind`.execute(this.session);
    return rows;
  }
}

function digestOf(text: string): string {
  return hash('sha256', text, 'base64url').slice(0, 20);
}
