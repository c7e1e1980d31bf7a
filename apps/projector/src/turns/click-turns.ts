import { isIdle } from '@waypost/worker-loop';
import { ClickStream } from '@waypost/click-stream';
import type { Redis } from 'ioredis';
import { RedisLease } from './redis-lease';
import { Turn } from './turn';

const lookMs = 2000;

/**
 * Shares the click streams among the projectors, one reader to a stream: two would only repeat each other. The streams
 * are found by looking, so no setting has to agree with the redirect app's, and none is left behind when that changes.
 */
export class ClickTurns {
  private readonly lanes: { stream: ClickStream; turn: Turn }[] = [];
  private lookAt = 0;
  private steps = 0;
  private stepsSinceBacklog = 0;

  constructor(private readonly redis: Redis) {}

  /** Works on the next stream, unless another projector does. Gives true if there may be more to do at once. */
  async take(work: (stream: ClickStream, alone: boolean) => Promise<boolean>): Promise<boolean> {
    // On one server, this is a single call in place of three.
    if (isIdle() && !this.redis.isCluster && (await ClickStream.lastFilled(this.redis)) < 0) return false;
    if (Date.now() >= this.lookAt) await this.look();
    const lane = this.lanes[this.steps++ % this.lanes.length];
    if (!lane) return false;
    const alone = this.lanes.length === 1;
    const backlog = await lane.turn.take(() => work(lane.stream, alone));
    // A projector that kept its turns would end up with all of them.
    if (!alone) await lane.turn.pass();
    this.stepsSinceBacklog = backlog ? 0 : this.stepsSinceBacklog + 1;
    return backlog || this.stepsSinceBacklog % this.lanes.length > 0;
  }

  async pass(): Promise<void> {
    await Promise.all(this.lanes.map(({ turn }) => turn.pass()));
  }

  private async look(): Promise<void> {
    for (const stream of (await ClickStream.inUse(this.redis)).slice(this.lanes.length)) {
      this.lanes.push({ stream, turn: new Turn(new RedisLease(this.redis, stream.readerKey)) });
    }
    this.lookAt = Date.now() + lookMs;
  }
}
