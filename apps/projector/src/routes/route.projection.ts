import { Injectable, Logger, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { withPriority } from '@waypost/concurrency';
import { WorkerLoop } from '@waypost/worker-loop';
import { AppendSignal, EventStore } from '@waypost/event-store';
import { RouteWriter, SHARDS, type ShardStatus } from '@waypost/route-store';
import { Redis } from 'ioredis';
import { AllowanceSeeder } from './allowance-seeder';
import { GenerationCursor } from './generation-cursor';
import { RouteChanges } from './route-changes';

const roundMs = 1000;

/** What one look at Redis found. `head` was read after it, so shards that reach it lack nothing that was ever live. */
interface Round {
  statuses: ShardStatus[];
  head: number;
  live: GenerationCursor;
  next: GenerationCursor;
  unconfirmed: ShardStatus[];
  endsAt: number;
}

/**
 * Keeps the routes in Redis level with the log. It remembers nothing for longer than a round: each begins from the
 * checkpoints in Redis, which is how lost writes, an emptied Redis and a requested rebuild are all noticed.
 */
@Injectable()
export class RouteProjection implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly logger = new Logger('Routes');
  private readonly loop = new WorkerLoop('Routes', () => this.step(), roundMs, { idleBackoff: 'short' });
  private readonly writer: RouteWriter;
  private round: Round | undefined;
  private announced = 0;

  constructor(
    private readonly store: EventStore,
    private readonly appended: AppendSignal,
    private readonly changes: RouteChanges,
    private readonly seeder: AllowanceSeeder,
    redis: Redis,
  ) {
    this.writer = new RouteWriter(redis);
    redis.on('ready', () => {
      if (this.round) this.round.endsAt = 0;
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
    const round = await withPriority(this.currentRound());
    const { live, next } = round;
    const advanced = await withPriority(live.advance(this.changes));
    if (live.broken) return true;
    await this.confirm(round);
    await this.announce(live);

    const rebuilding = await next.advance(this.changes);
    const promoted = await this.promote(round);
    return (advanced && !this.appended.endsAt(live.position)) || rebuilding || promoted;
  }

  private async currentRound(): Promise<Round> {
    const { round } = this;
    if (round && Date.now() < round.endsAt && !round.live.broken && !round.next.broken) return round;
    await round?.live.settle();
    await round?.next.settle();
    this.round = undefined;
    return (this.round = await this.beginRound());
  }

  private async beginRound(): Promise<Round> {
    const endsAt = Date.now() + roundMs;
    const found = await this.writer.inspectAll();
    const [head] = await Promise.all([this.store.head(), this.seeder.reseedIfLost()]);

    // A shard ahead of the log was made from another database, or from this one before it was restored.
    const unusable = found.filter(
      ({ live, next }) => (live ?? next) === undefined || Math.max(live ?? 0, next ?? 0) > head,
    );
    if (unusable.length > 0 && head > 0) this.logger.warn(`Filling ${unusable.length} shards from the log`);
    await Promise.all(unusable.map((status) => this.refill(status)));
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

  private async refill({ shard, live, next }: ShardStatus): Promise<void> {
    if ((live ?? next) !== undefined) await this.writer.discard(shard);
    await this.writer.beginNext(shard);
  }

  private async confirm(round: Round): Promise<void> {
    const { live, head, unconfirmed } = round;
    if (unconfirmed.length === 0 || live.position < head) return;
    await live.settle();
    await Promise.all(unconfirmed.map((status) => this.writer.confirm(status, head)));
    round.unconfirmed = [];
  }

  private async announce({ shardCount, position }: GenerationCursor): Promise<void> {
    if (shardCount < SHARDS.length || position === this.announced) return;
    await this.writer.announceProgress(position);
    this.announced = position;
  }

  private async promote(round: Round): Promise<boolean> {
    const { live, next, head, statuses } = round;
    if (next.shardCount === 0 || next.position < Math.max(head, live.shardCount > 0 ? live.position : 0)) return false;
    await next.settle();
    const filled = statuses.filter((status) => status.next !== undefined);
    await Promise.all(filled.map((status) => this.writer.promote(status, head)));
    round.endsAt = 0;
    return true;
  }
}
