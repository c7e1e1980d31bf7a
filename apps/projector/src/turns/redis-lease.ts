import { script } from '@waypost/redis';
import type { Redis } from 'ioredis';

const leaseMs = 3000;

const holdFor = script<number>(`
  local holder = redis.call('GET', KEYS[1])
  if holder and holder ~= ARGV[1] then return 0 end
  return redis.call('PSETEX', KEYS[1], ARGV[2], ARGV[1]) and 1
`);

/** Names one holder at a time, for a few seconds. */
export class RedisLease {
  constructor(
    private readonly redis: Redis,
    private readonly key: string,
  ) {}

  async claim(holder: string): Promise<boolean> {
    return (await holdFor(this.redis, [this.key], [holder, leaseMs])) === 1;
  }

  async resign(holder: string): Promise<void> {
    await holdFor(this.redis, [this.key], [holder, 1]);
  }
}
