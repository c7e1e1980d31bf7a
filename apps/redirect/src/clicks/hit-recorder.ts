import { type BeforeApplicationShutdown, Injectable, type OnModuleInit } from '@nestjs/common';
import { MISS_TEXT_LIMIT, missSubject, HitBuffer, type HitCount, HIT_KINDS, type HitKind } from '@waypost/click-stream';
import type { Miss } from '@waypost/routing';
import { markActive, WorkerLoop } from '@waypost/worker-loop';
import { Redis } from 'ioredis';
import { redirectLimits } from '../limits';

const { hitFlushMs, pendingHits } = redirectLimits;

/** Adds up misses and rule hits in memory, and hands them to Redis twice a second. No visitor waits for that. */
@Injectable()
export class HitRecorder implements OnModuleInit, BeforeApplicationShutdown {
  private readonly loop = new WorkerLoop('Misses and rule hits', () => this.flush(), hitFlushMs, {
    idleBackoff: 'long',
  });
  private readonly pending: Record<HitKind, Map<string, HitCount>> = { misses: new Map(), 'rule-hits': new Map() };

  constructor(private readonly redis: Redis) {}

  onModuleInit(): void {
    this.loop.start();
  }

  miss({ domain, path }: Miss, referrer: string | undefined): void {
    const count = this.hit('misses', missSubject(domain, path));
    if (count && referrer) count.referrer = referrer.slice(0, MISS_TEXT_LIMIT);
  }

  ruleHit(ruleId: string): void {
    this.hit('rule-hits', ruleId);
  }

  async beforeApplicationShutdown(): Promise<void> {
    await this.loop.stop();
    await this.flush().catch(() => undefined);
  }

  private hit(kind: HitKind, subject: string): HitCount | undefined {
    const pending = this.pending[kind];
    let count = pending.get(subject);
    if (!count) {
      if (pending.size >= pendingHits[kind]) return undefined;
      if (pending.size === 0) markActive();
      pending.set(subject, (count = { hits: 0, lastAt: 0 }));
    }
    count.hits++;
    count.lastAt = Date.now();
    return count;
  }

  /** A write that fails is not repeated, since it may have arrived. While Redis is away, none is tried. */
  private async flush(): Promise<boolean> {
    for (const kind of HIT_KINDS) {
      const pending = this.pending[kind];
      if (pending.size === 0) continue;
      markActive();
      if (this.redis.status !== 'ready') continue;
      this.pending[kind] = new Map();
      await new HitBuffer(this.redis, kind).add(pending);
    }
    return false;
  }
}
