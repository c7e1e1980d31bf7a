import { script } from '@waypost/redis';
import type { Redis } from 'ioredis';
import type { ClickBatch } from './click';

const streamKey = 'waypost:{clicks}:stream';
const tallyKey = 'waypost:{clicks}:tally';
const keys = [streamKey, tallyKey];

/** The stream may take this much for each click of its cap, so that huge headers cannot fill Redis either. */
const bytesPerClick = 512;

const append = script<number>(`
  local tally = redis.call('HMGET', KEYS[2], 'waiting', 'bytes')
  local cap = tonumber(ARGV[3])
  if (tonumber(tally[1]) or 0) + ARGV[2] > cap or (tonumber(tally[2]) or 0) > cap * ${bytesPerClick} then
    redis.call('HINCRBY', KEYS[2], 'dropped', ARGV[2])
    return 0
  end
  redis.call('XADD', KEYS[1], '*', 'count', ARGV[2], 'batch', ARGV[1])
  redis.call('HINCRBY', KEYS[2], 'waiting', ARGV[2])
  redis.call('HINCRBY', KEYS[2], 'bytes', #ARGV[1])
  return 1
`);

const remove = script<null>(`
  for i = 1, #ARGV, 3 do
    if redis.call('XDEL', KEYS[1], ARGV[i]) == 1 then
      redis.call('HINCRBY', KEYS[2], 'waiting', ARGV[i + 1])
      redis.call('HINCRBY', KEYS[2], 'bytes', ARGV[i + 2])
    end
  end
  if redis.call('XLEN', KEYS[1]) == 0 then redis.call('HDEL', KEYS[2], 'waiting', 'bytes') end
`);

export interface StreamEntry extends ClickBatch {
  entryId: string;
}

/** Clicks on their way from the redirect app to the projector. An entry stays until it has been handed on. */
export class ClickStream {
  constructor(private readonly redis: Redis) {}

  /** Gives false if `cap` clicks are waiting already. The batch is then dropped, and counted as dropped. */
  async append(batch: ClickBatch, cap: number): Promise<boolean> {
    return (await append(this.redis, keys, [batch.text, batch.count, cap])) === 1;
  }

  async oldest(entries: number): Promise<StreamEntry[]> {
    const found = await this.redis.xrange(streamKey, '-', '+', 'COUNT', entries);
    return found.map(([entryId, [, count, , text = '']]) => ({ entryId, count: Math.trunc(Number(count)) || 0, text }));
  }

  async remove(entries: StreamEntry[]): Promise<void> {
    const args = entries.flatMap(({ entryId, count, text }) => [entryId, -count, -Buffer.byteLength(text)]);
    await remove(this.redis, keys, args);
  }

  async countDropped(clicks: number): Promise<void> {
    await this.redis.hincrby(tallyKey, 'dropped', clicks);
  }

  async tally(): Promise<{ waiting: number; dropped: number }> {
    const [waiting, dropped] = await this.redis.hmget(tallyKey, 'waiting', 'dropped');
    return { waiting: Number(waiting), dropped: Number(dropped) };
  }
}
