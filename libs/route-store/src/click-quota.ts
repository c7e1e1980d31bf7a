import { script } from '@waypost/redis';
import type { Redis } from 'ioredis';
import { RUN_ID } from './layout';
import { scanHash } from './scan-hash';

/** This key belongs to no generation of routes, so a rebuild keeps it. */
const key = 'waypost:{spent-clicks}';
const seededField = '#seeded';

const spend = script<number>(`
  local spent = tonumber(redis.call('HGET', KEYS[1], ARGV[1]))
  if not spent then return -1 end
  if spent >= tonumber(ARGV[2]) then return 0 end
  if ARGV[3] == '1' then redis.call('HINCRBY', KEYS[1], ARGV[1], 1) end
  return 1
`);

const raise = script<null>(`
  for i = 1, #ARGV, 2 do
    if (tonumber(redis.call('HGET', KEYS[1], ARGV[i])) or -1) < tonumber(ARGV[i + 1]) then
      redis.call('HSET', KEYS[1], ARGV[i], ARGV[i + 1])
    end
  end
`);

// The mark is set before the seeding and changed after it, so a hash that is lost in between stays unmarked.
const beginSeeding = script<string | null>(`
  local runId = ${RUN_ID}
  if redis.call('HGET', KEYS[1], '${seededField}') == runId then return nil end
  redis.call('HSET', KEYS[1], '${seededField}', 'seeding ' .. runId)
  return runId
`);

const endSeeding = script<null>(`
  if redis.call('HGET', KEYS[1], '${seededField}') == 'seeding ' .. ARGV[1] then
    redis.call('HSET', KEYS[1], '${seededField}', ARGV[1])
  end
`);

/** How many clicks each link with `maxClicks` has spent. Only the projector creates a counter, from the statistics. */
export class ClickQuota {
  constructor(private readonly redis: Redis) {}

  /** Takes one click, if one is left. Rejects if that cannot be known. */
  spend(linkId: string, maxClicks: number): Promise<boolean> {
    return this.check(linkId, maxClicks, 1);
  }

  hasLeft(linkId: string, maxClicks: number): Promise<boolean> {
    return this.check(linkId, maxClicks, 0);
  }

  /** Starts counters at the given counts. One that is higher already stays. */
  async seed(counts: { id: string; clicks: number }[]): Promise<void> {
    if (counts.length === 0) return;
    const pairs = counts.flatMap(({ id, clicks }) => [id, clicks]);
    await raise(this.redis, [key], pairs);
  }

  /** Every counter, a page at a time, as `seed` takes them. */
  async *counts(): AsyncGenerator<{ id: string; clicks: number }[]> {
    for await (const page of scanHash(this.redis, key))
      yield page.map(([id, spent]) => ({ id, clicks: Number(spent) }));
  }

  /** Runs `seedAll` if Redis has been emptied or restarted since it last ran. */
  async reseedIfLost(seedAll: () => Promise<void>): Promise<void> {
    const runId = await beginSeeding(this.redis, [key]);
    if (runId === null) return;
    await seedAll();
    await endSeeding(this.redis, [key], [runId]);
  }

  private async check(linkId: string, maxClicks: number, clicks: 0 | 1): Promise<boolean> {
    const answer = await spend(this.redis, [key], [linkId, maxClicks, clicks]);
    if (answer < 0) throw new Error("The projector has not seeded this link's counter yet");
    return answer === 1;
  }
}
