import { Injectable, Logger, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { withPriority } from '@waypost/concurrency';
import { AppendSignal, EventStore } from '@waypost/event-store';
import { RouteWriter, SHARDS, type ShardStatus } from '@waypost/route-store';
import { WorkerLoop } from '@waypost/worker-loop';
import { Redis } from 'ioredis';
import { ClickQuotaSeeder } from './click-quota-seeder';
import { GenerationCursor } from './generation-cursor';
import { type Changes, RouteChanges } from './route-changes';

const cycleMs = 1000;

/**
 * The result of one inspection of the shards. `head` is read afterwards, so a shard that has reached it contains
 * everything that was ever live.
 */
interface Cycle {
  statuses: ShardStatus[];
  head: number;
  live: GenerationCursor;
  next: GenerationCursor;
  unconfirmed: ShardStatus[];
  endsAt: number;
}

/**
 * Projects the log into the routes in Redis. Each cycle starts again from the checkpoints in Redis, which is how the
 * projection notices lost writes, an emptied Redis and a requested rebuild.
 */
@Injectable()
export class RouteProjection implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly logger = new Logger('Routes');
  private readonly loop = new WorkerLoop('Routes', () => this.step(), cycleMs, { idleBackoff: 'short' });
  private cycle: Cycle | undefined;
  private announcedPosition = 0;

  constructor(
    private readonly store: EventStore,
    private readonly appended: AppendSignal,
    private readonly changes: RouteChanges,
    private readonly seeder: ClickQuotaSeeder,
    private readonly writer: RouteWriter,
    redis: Redis,
  ) {
    redis.on('ready', () => {
      if (this.cycle) this.cycle.endsAt = 0;
      this.loop.wake();
    });
  }

  onApplicationBootstrap(): void {
    this.appended.listen(() => this.loop.wake());
    this.loop.start();
  }

  onModuleDestroy(): Promise<void> {
    return this.loop.stop();
  }

  private async step(): Promise<boolean> {
    const cycle = await withPriority(this.currentCycle());
    const { live, next } = cycle;
    const advanced = await withPriority(live.advance(this.changesAfter));
    if (live.invalid) return true;
    await this.confirm(cycle);
    await this.announce(live);

    const rebuilding = await next.advance(this.changesAfter);
    const promoted = await this.promote(cycle);
    return (advanced && !this.appended.endsAt(live.position)) || rebuilding || promoted;
  }

  /** A link's click counter must exist before its route goes live. */
  private readonly changesAfter = async (position: number): Promise<Changes | undefined> => {
    const changes = await this.changes.after(position);
    if (changes) await this.seeder.seed(changes.linksWithQuota);
    return changes;
  };

  private async currentCycle(): Promise<Cycle> {
    const { cycle } = this;
    if (cycle && Date.now() < cycle.endsAt && !cycle.live.invalid && !cycle.next.invalid) return cycle;
    await cycle?.live.saveCheckpoints();
    await cycle?.next.saveCheckpoints();
    this.cycle = undefined;
    return (this.cycle = await this.beginCycle());
  }

  private async beginCycle(): Promise<Cycle> {
    const endsAt = Date.now() + cycleMs;
    const found = await this.writer.inspectAll();
    const [head] = await Promise.all([this.store.head(), this.seeder.reseedIfLost()]);

    // A shard that is ahead of the log was built from another database, or from this one before it was restored.
    const unusable = found.filter(
      ({ live, next }) => (live ?? next) === undefined || Math.max(live ?? 0, next ?? 0) > head,
    );
    if (unusable.length > 0 && head > 0) this.logger.warn(`Filling ${unusable.length} shards from the log`);
    await Promise.all(unusable.map((status) => this.startRebuild(status)));
    const statuses = found.map((status) =>
      unusable.includes(status) ? { ...status, live: undefined, next: 0 } : status,
    );

    return {
      statuses,
      head,
      live: new GenerationCursor(this.writer, 'live', statuses),
      next: new GenerationCursor(this.writer, 'next', statuses),
      unconfirmed: statuses.filter(({ live, confirmed }) => live !== undefined && !confirmed),
      endsAt,
    };
  }

  private async startRebuild({ shard, live, next }: ShardStatus): Promise<void> {
    if ((live ?? next) !== undefined) await this.writer.discard(shard);
    await this.writer.beginNext(shard);
  }

  private async confirm(cycle: Cycle): Promise<void> {
    const { live, head, unconfirmed } = cycle;
    if (unconfirmed.length === 0 || live.position < head) return;
    await live.saveCheckpoints();
    await Promise.all(unconfirmed.map((status) => this.writer.confirm(status, head)));
    cycle.unconfirmed = [];
  }

  private async announce({ shardCount, position }: GenerationCursor): Promise<void> {
    if (shardCount < SHARDS.length || position === this.announcedPosition) return;
    await this.writer.announceProgress(position);
    this.announcedPosition = position;
  }

  private async promote(cycle: Cycle): Promise<boolean> {
    const { live, next, head, statuses } = cycle;
    if (next.shardCount === 0 || next.position < Math.max(head, live.shardCount > 0 ? live.position : 0)) return false;
    await next.saveCheckpoints();
    const filled = statuses.filter((status) => status.next !== undefined);
    await Promise.all(filled.map((status) => this.writer.promote(status, head)));
    cycle.endsAt = 0;
    return true;
  }
}
