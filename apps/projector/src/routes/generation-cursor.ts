import { type Generation, RouteBatch, type RouteWriter, type ShardStatus } from '@waypost/route-store';
import type { Changes } from './route-changes';

/** Applies the log to the shards of one generation, starting from their checkpoints. */
export class GenerationCursor {
  /** Every shard has all changes up to here, though one that no change touched may still store a lower checkpoint. */
  position: number;
  /** Set when a shard turns out to be missing or behind its checkpoint. The cursor must then be replaced. */
  invalid = false;
  private readonly checkpoints = new Map<number, number>();

  constructor(
    private readonly writer: RouteWriter,
    private readonly generation: Generation,
    statuses: ShardStatus[],
  ) {
    for (const { shard, [generation]: checkpoint } of statuses) {
      if (checkpoint !== undefined) this.checkpoints.set(shard, checkpoint);
    }
    this.position = Math.min(...this.checkpoints.values());
  }

  get shardCount(): number {
    return this.checkpoints.size;
  }

  /** Returns false if there was nothing to do. */
  async advance(changesAfter: (position: number) => Promise<Changes | undefined>): Promise<boolean> {
    const changes = this.shardCount > 0 ? await changesAfter(this.position) : undefined;
    if (!changes) return false;
    await this.write(changes.position, changes.batch, (shard) => changes.batch.touches(shard));
    this.position = changes.position;
    return true;
  }

  /** Stores the position in the shards that no change has touched. */
  async saveCheckpoints(): Promise<void> {
    if (!this.invalid) await this.write(this.position, new RouteBatch(), () => true);
  }

  private async write(to: number, batch: RouteBatch, wanted: (shard: number) => boolean): Promise<void> {
    const behind = [...this.checkpoints].filter(([shard, from]) => from < to && wanted(shard));
    const steps = behind.map(([shard, from]) => ({ shard, from }));
    const written = await this.writer.write(steps, this.generation, to, batch);
    steps.forEach(({ shard }, at) => {
      if (written[at]) this.checkpoints.set(shard, to);
      else this.invalid = true;
    });
  }
}
