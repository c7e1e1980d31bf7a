import { script } from '@waypost/redis';
import type { Redis } from 'ioredis';
import type { Lease } from './turn';

const leaseMs = 5000;

const holdFor = script<number>(`
  local holder = redis.call('GET', KEYS[1])
  if holder and holder ~= ARGV[1] then return 0 end
  return redis.call('PSETEX', KEYS[1], ARGV[2], ARGV[1]) and 1
`);

export class RedisLease implements Lease {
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
