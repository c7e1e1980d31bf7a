import { createHash } from 'node:crypto';
import type { Redis } from 'ioredis';
import { script } from './script';

const consume = script<number>(`
  if redis.call('INCR', KEYS[1]) == 1 then redis.call('EXPIRE', KEYS[1], ARGV[2]) end
  if tonumber(redis.call('GET', KEYS[1])) <= tonumber(ARGV[1]) then return 0 end
  redis.call('DECR', KEYS[1])
  return math.max(1, redis.call('TTL', KEYS[1]))
`);

const refund = script<null>(`
  if redis.call('DECR', KEYS[1]) <= 0 then redis.call('DEL', KEYS[1]) end
`);

/**
 * Limits the failed attempts in a time window, across all processes. An attempt is counted before it is checked and
 * refunded if it succeeds, so concurrent guesses gain nothing.
 */
export class AttemptLimiter {
  constructor(
    private readonly redis: Redis,
    private readonly maxFailures: number,
    private readonly windowSeconds: number,
  ) {}

  /** Returns 0 if the attempt may go ahead, or else the seconds to wait. */
  begin(subject: string): Promise<number> {
    return consume(this.redis, [keyOf(subject)], [this.maxFailures, this.windowSeconds]);
  }

  async succeeded(subject: string): Promise<void> {
    await refund(this.redis, [keyOf(subject)]);
  }
}

function keyOf(subject: string): string {
  return `waypost:attempts:${createHash('sha256').update(subject).digest('base64url')}`;
}
