import { randomUUID } from 'node:crypto';
import { script } from '@waypost/redis';
import type { Redis } from 'ioredis';
import { MAX_BUFFERED_HITS } from './limits';

/** Misses are counted by domain and path, and rule hits by the rule's id. */
export const HIT_KINDS = ['misses', 'rule-hits'] as const;
export type HitKind = (typeof HIT_KINDS)[number];

export interface HitCount {
  hits: number;
  lastAt: number;
  referrer?: string;
}

/** A batch of counts that no longer changes. `seal` returns it with the same id until it is released. */
export interface SealedHits {
  id: string;
  counts: Map<string, HitCount>;
}

// Each field of the hash is a subject, and its value is "<hits> <time> <referrer>".
const add = script<null>(`
  for i = 2, #ARGV, 4 do
    local hits, at, referrer = string.match(redis.call('HGET', KEYS[1], ARGV[i]) or '', '^(%d+) (%d+) (.*)$')
    if hits or redis.call('HLEN', KEYS[1]) < tonumber(ARGV[1]) then
      if ARGV[i + 3] ~= '' or not referrer then referrer = ARGV[i + 3] end
      local value = string.format('%d %d %s', (hits or 0) + ARGV[i + 1], math.max(at or 0, ARGV[i + 2]), referrer)
      redis.call('HSET', KEYS[1], ARGV[i], value)
    end
  end
`);

// The batch's id is stored in the field with the empty name, which no subject has.
const seal = script<string[]>(`
  if redis.call('EXISTS', KEYS[2]) == 0 and redis.call('EXISTS', KEYS[1]) == 1 then
    redis.call('RENAME', KEYS[1], KEYS[2])
  end
  if redis.call('EXISTS', KEYS[2]) == 1 then redis.call('HSETNX', KEYS[2], '', ARGV[1]) end
  return redis.call('HGETALL', KEYS[2])
`);

const release = script<null>(`
  if redis.call('HGET', KEYS[2], '') == ARGV[1] then redis.call('UNLINK', KEYS[2]) end
`);

/** Carries hit counts from the redirect app to the projector. They do not count against the cap on waiting clicks. */
export class HitBuffer {
  private readonly keys: string[];

  constructor(
    private readonly redis: Redis,
    private readonly kind: HitKind,
  ) {
    this.keys = [`waypost:{${kind}}:open`, `waypost:{${kind}}:sealed`];
  }

  async add(counts: Map<string, HitCount>): Promise<void> {
    const args = [...counts].flatMap(([subject, { hits, lastAt, referrer = '' }]) => [subject, hits, lastAt, referrer]);
    await add(this.redis, this.keys, [MAX_BUFFERED_HITS[this.kind], ...args]);
  }

  async seal(): Promise<SealedHits | undefined> {
    const fields = await seal(this.redis, this.keys, [randomUUID()]);
    const sealed: SealedHits = { id: '', counts: new Map() };
    for (let index = 0; index < fields.length; index += 2) {
      const [subject = '', value = ''] = fields.slice(index, index + 2);
      const [, hits, lastAt, referrer] = /^(\d{1,15}) (\d{1,13}) (.*)$/.exec(value) ?? [];
      if (subject === '') sealed.id = value;
      else if (hits)
        sealed.counts.set(subject, { hits: +hits, lastAt: Number(lastAt), referrer: referrer || undefined });
    }
    return fields.length > 0 ? sealed : undefined;
  }

  async release({ id }: SealedHits): Promise<void> {
    await release(this.redis, this.keys, [id]);
  }
}
