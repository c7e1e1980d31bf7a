import { ClickStream } from '@waypost/click-stream';
import { isIdle } from '@waypost/worker-loop';
import type { Redis } from 'ioredis';
import { RedisLease } from '../coordination/redis-lease';

const discoveryIntervalMs = 2000;

/**
 * Visits the click streams round-robin, with a lease on each so that two projectors do not repeat each other's work.
 * It finds the streams in Redis, so no setting has to match the redirect app's, and none is forgotten if that changes.
 */
export class StreamScheduler {
  private readonly streams: { stream: ClickStream; lease: RedisLease }[] = [];
  private nextDiscoveryAt = 0;
  private steps = 0;
  private stepsSinceBacklog = 0;

  constructor(private readonly redis: Redis) {}

  /** Works on the next stream, unless another projector is doing so. Returns true if there may be more to do at once. */
  async runNext(work: (stream: ClickStream, isOnlyStream: boolean) => Promise<boolean>): Promise<boolean> {
    // On a single server, this lets an idle projector make one call instead of three.
    if (isIdle() && !this.redis.isCluster && (await ClickStream.lastFilled(this.redis)) < 0) return false;
    if (Date.now() >= this.nextDiscoveryAt) await this.discoverStreams();
    const next = this.streams[this.steps++ % this.streams.length];
    if (!next) return false;
    const isOnlyStream = this.streams.length === 1;
    const hasBacklog = await next.lease.runIfFree(() => work(next.stream, isOnlyStream));
    // A projector that kept its leases would end up holding all of them.
    if (!isOnlyStream) await next.lease.release();
    this.stepsSinceBacklog = hasBacklog ? 0 : this.stepsSinceBacklog + 1;
    return hasBacklog || this.stepsSinceBacklog % this.streams.length > 0;
  }

  async releaseAll(): Promise<void> {
    await Promise.all(this.streams.map(({ lease }) => lease.release()));
  }

  private async discoverStreams(): Promise<void> {
    for (const stream of (await ClickStream.inUse(this.redis)).slice(this.streams.length)) {
      this.streams.push({ stream, lease: new RedisLease(this.redis, stream.leaseKey) });
    }
    this.nextDiscoveryAt = Date.now() + discoveryIntervalMs;
  }
}
