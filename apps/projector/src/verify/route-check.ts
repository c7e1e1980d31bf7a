import { Injectable } from '@nestjs/common';
import { EventStore } from '@waypost/event-store';
import { RouteAudit, RouteWriter, SHARDS } from '@waypost/route-store';
import { Redis } from 'ioredis';
import { RouteChanges } from '../routes/route-changes';
import type { Audit } from './audit';
import { RouteTables, type Verdict } from './route-tables';

/** Compares the routes in Redis with a replay of the log by the projection's own code. */
@Injectable()
export class RouteCheck {
  private readonly routes: RouteAudit;
  private readonly writer: RouteWriter;

  constructor(
    private readonly store: EventStore,
    private readonly changes: RouteChanges,
    redis: Redis,
  ) {
    this.routes = new RouteAudit(redis);
    this.writer = new RouteWriter(redis);
  }

  async run(audit: Audit): Promise<void> {
    const tables = await RouteTables.create(audit, this.changes);
    const head = await this.store.head();
    const replayed = await tables.expectUpTo(head, (position) => audit.progress('Replaying the log', position, head));

    const result = audit.begin('routes');
    const faulty = new Set<number>();
    for (const shard of SHARDS) {
      await audit.progress('Comparing the routes', shard, SHARDS.length);
      for (const { kind, count, names } of await this.compare(audit, tables, shard, replayed)) {
        result.checked += count;
        if (kind === 'right') continue;
        audit.found(result, kind, count, names);
        faulty.add(shard);
      }
    }
    if (audit.request.repair && faulty.size > 0) result.left = await this.repair(audit, tables, [...faulty]);
  }

  private async compare(audit: Audit, tables: RouteTables, shard: number, reached: number): Promise<Verdict[]> {
    await audit.follow('the routes', reached, async () => {
      const { live, next } = await this.writer.inspect(shard);
      return live ?? Math.min(next ?? 0, reached) - 1;
    });
    const before = await this.writer.inspect(shard);
    await tables.replaceFound(this.routes.scan(shard));
    const after = await this.writer.inspect(shard);
    if (before.live === undefined || (after.live ?? -1) < before.live || after.runId !== before.runId) {
      throw new Error('Redis restarted or lost routes while they were being read. Try again');
    }
    // Past whatever the scan can have seen.
    await tables.expectUpTo(await this.store.head());
    return tables.compare(shard, before.live);
  }

  /** Has the shards rebuilt, which unlike writing single routes cannot undo a newer change. Gives what is still amiss. */
  private async repair(audit: Audit, tables: RouteTables, shards: number[]): Promise<number> {
    const head = await this.store.head();
    await Promise.all(shards.map((shard) => this.writer.beginNext(shard)));
    await audit.follow('the rebuilt routes', Math.max(1, head), () => this.rebuilt(shards, Math.max(1, head)));
    let left = 0;
    for (const [index, shard] of shards.entries()) {
      await audit.progress('Comparing the rebuilt routes', index, shards.length);
      const verdicts = await this.compare(audit, tables, shard, head);
      for (const { kind, count } of verdicts) if (kind !== 'right') left += count;
    }
    return left;
  }

  /** How far the rebuild has got. It is at `end` only once it is live. */
  private async rebuilt(shards: number[], end: number): Promise<number> {
    const statuses = await this.writer.inspectAll(shards);
    return Math.min(...statuses.map(({ next }) => (next === undefined ? end : Math.min(next, end - 1))));
  }
}
