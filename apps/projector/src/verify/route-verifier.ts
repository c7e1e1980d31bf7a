import { Injectable } from '@nestjs/common';
import { EventStore } from '@waypost/event-store';
import { RouteAudit, RouteWriter, SHARDS } from '@waypost/route-store';
import { RouteChanges } from '../routes/route-changes';
import type { VerificationRun } from './verification-run';
import { RouteDigests, type RouteTotals } from './route-digests';

/** Compares the routes in Redis with a replay of the log through the projection's own code. */
@Injectable()
export class RouteVerifier {
  constructor(
    private readonly store: EventStore,
    private readonly changes: RouteChanges,
    private readonly routes: RouteAudit,
    private readonly writer: RouteWriter,
  ) {}

  async verify(run: VerificationRun): Promise<void> {
    const digests = new RouteDigests(run.session, this.changes);
    await digests.createTables();
    const head = await this.store.head();
    const replayed = await digests.replayUpTo(head, (position) => run.progress('Replaying the log', position, head));

    const result = run.startResult('routes');
    const faulty = new Set<number>();
    for (const shard of SHARDS) {
      await run.progress('Comparing the routes', shard, SHARDS.length);
      for (const { kind, count, names } of await this.compare(run, digests, shard, replayed)) {
        result.checked += count;
        if (kind === 'right') continue;
        run.addFindings(result, kind, count, names);
        faulty.add(shard);
      }
    }
    if (run.request.repair && faulty.size > 0) result.left = await this.repair(run, digests, [...faulty]);
  }

  private async compare(
    run: VerificationRun,
    digests: RouteDigests,
    shard: number,
    reached: number,
  ): Promise<RouteTotals[]> {
    await run.waitForProjection('the routes', reached, async () => {
      const { live, next } = await this.writer.inspect(shard);
      return live ?? Math.min(next ?? 0, reached) - 1;
    });
    const before = await this.writer.inspect(shard);
    await digests.loadActual(this.routes.scan(shard));
    const after = await this.writer.inspect(shard);
    if (before.live === undefined || (after.live ?? -1) < before.live || after.runId !== before.runId) {
      throw new Error('Redis restarted or lost routes while they were being read. Try again');
    }
    // Replays far enough to include every change that the scan may have seen.
    await digests.replayUpTo(await this.store.head());
    return digests.compare(shard, before.live);
  }

  /**
   * Rebuilds whole shards, because writing single routes could undo a newer change. Returns how many routes are still
   * faulty.
   */
  private async repair(run: VerificationRun, digests: RouteDigests, shards: number[]): Promise<number> {
    const head = await this.store.head();
    await Promise.all(shards.map((shard) => this.writer.beginNext(shard)));
    const end = Math.max(1, head);
    await run.waitForProjection('the rebuilt routes', end, () => this.rebuildPosition(shards, end));
    let left = 0;
    for (const [index, shard] of shards.entries()) {
      await run.progress('Comparing the rebuilt routes', index, shards.length);
      const totals = await this.compare(run, digests, shard, head);
      for (const { kind, count } of totals) if (kind !== 'right') left += count;
    }
    return left;
  }

  /** How far the rebuild has got. It reaches `end` only once the rebuilt shards are live. */
  private async rebuildPosition(shards: number[], end: number): Promise<number> {
    const statuses = await this.writer.inspectAll(shards);
    return Math.min(...statuses.map(({ next }) => (next === undefined ? end : Math.min(next, end - 1))));
  }
}
