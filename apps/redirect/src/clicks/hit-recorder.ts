import { type BeforeApplicationShutdown, Injectable, type OnModuleInit } from '@nestjs/common';
import { markActive, WorkerLoop } from '@waypost/worker-loop';
import { MISS_TEXT_LIMIT, missSubject, Tallies, type Tally, TALLY_KINDS, type TallyKind } from '@waypost/click-stream';
import type { Miss } from '@waypost/routing';
import { Redis } from 'ioredis';

const flushMs = 500;
/** How many subjects a process holds between two writes. */
const maxHeld: Record<TallyKind, number> = { misses: 1000, 'rule-hits': 10_000 };

/** Adds up misses and rule hits in memory, and hands them to Redis twice a second. No visitor waits for that. */
@Injectable()
export class HitRecorder implements OnModuleInit, BeforeApplicationShutdown {
  private readonly loop = new WorkerLoop('Misses and rule hits', () => this.flush(), flushMs, { idleBackoff: 'long' });
  private readonly held: Record<TallyKind, Map<string, Tally>> = { misses: new Map(), 'rule-hits': new Map() };

  constructor(private readonly redis: Redis) {}

  onModuleInit(): void {
    this.loop.start();
  }

  miss({ domain, path }: Miss, referrer: string | undefined): void {
    const tally = this.hit('misses', missSubject(domain, path));
    if (tally && referrer) tally.referrer = referrer.slice(0, MISS_TEXT_LIMIT);
  }

  ruleHit(ruleId: string): void {
    this.hit('rule-hits', ruleId);
  }

  async beforeApplicationShutdown(): Promise<void> {
    await this.loop.stop();
    await this.flush().catch(() => undefined);
  }

  private hit(kind: TallyKind, subject: string): Tally | undefined {
    const held = this.held[kind];
    let tally = held.get(subject);
    if (!tally) {
      if (held.size >= maxHeld[kind]) return undefined;
      if (held.size === 0) markActive();
      held.set(subject, (tally = { hits: 0, lastAt: 0 }));
    }
    tally.hits++;
    tally.lastAt = Date.now();
    return tally;
  }

  /** A write that fails is not repeated, since it may have arrived. While Redis is away, none is tried. */
  private async flush(): Promise<boolean> {
    for (const kind of TALLY_KINDS) {
      const held = this.held[kind];
      if (held.size === 0) continue;
      markActive();
      if (this.redis.status !== 'ready') continue;
      this.held[kind] = new Map();
      await new Tallies(this.redis, kind).add(held);
    }
    return false;
  }
}
