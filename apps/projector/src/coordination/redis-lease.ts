import { randomUUID } from 'node:crypto';
import { script } from '@waypost/redis';
import type { Redis } from 'ioredis';
import { projectorLimits } from '../limits';

const { leaseMs } = projectorLimits;

const holdUnlessTaken = script<number>(`
  local holder = redis.call('GET', KEYS[1])
  if holder and holder ~= ARGV[1] then return 0 end
  return redis.call('PSETEX', KEYS[1], ARGV[2], ARGV[1]) and 1
`);

/** Lets one projector do some work for all. Another takes over when that one stops, freezes or fails at the work. */
export class RedisLease {
  private readonly holder = randomUUID();

  constructor(
    private readonly redis: Redis,
    private readonly key: string,
  ) {}

  /** Acquires or renews the lease, runs `work` and keeps the lease. Returns false if another projector holds it. */
  async runIfFree(work: () => Promise<boolean>): Promise<boolean> {
    if (!(await this.holdFor(leaseMs))) return false;
    // Without renewal, two projectors whose work outlasts the lease would keep fencing each other off.
    const renewal = setInterval(() => void this.holdFor(leaseMs).catch(() => false), leaseMs / 3);
    try {
      return await work().finally(() => clearInterval(renewal));
    } catch (error) {
      await this.release();
      throw error;
    }
  }

  /** Never fails, because the lease expires anyway. */
  async release(): Promise<void> {
    await this.holdFor(1).catch(() => false);
  }

  private async holdFor(ms: number): Promise<boolean> {
    return (await holdUnlessTaken(this.redis, [this.key], [this.holder, ms])) === 1;
  }
}
