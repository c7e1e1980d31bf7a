import { acrossSlots, script } from '@waypost/redis';
import { MAX_CLICK_STREAMS } from '@waypost/settings';
import type { Redis } from 'ioredis';
import type { ClickBatch } from './click';
import { clickStreamLimits } from './limits';

const deadLetterKey = 'waypost:{clicks}:unreadable';

/** Each stream has a hash tag of its own, so a cluster spreads them over its masters. */
function keyOf(index: number, part: 'stream' | 'tally' | 'reader'): string {
  return `waypost:{${index === 0 ? 'clicks' : `clicks-${index}`}}:${part}`;
}

const indexes = Array.from({ length: MAX_CLICK_STREAMS }, (_, index) => index);
const streamKeys = indexes.map((index) => keyOf(index, 'stream'));

const append = script<number>(`
  local counters = redis.call('HMGET', KEYS[2], 'waiting', 'bytes')
  local cap = tonumber(ARGV[3])
  if (tonumber(counters[1]) or 0) + ARGV[2] > cap or (tonumber(counters[2]) or 0) > cap * ${clickStreamLimits.averageClickBytes} then
    redis.call('HINCRBY', KEYS[2], 'dropped', ARGV[2])
    return 0
  end
  redis.call('XADD', KEYS[1], '*', 'count', ARGV[2], 'batch', ARGV[1])
  redis.call('HINCRBY', KEYS[2], 'waiting', ARGV[2])
  redis.call('HINCRBY', KEYS[2], 'bytes', #ARGV[1])
  return 1
`);

const remove = script<null>(`
  local waiting, bytes, dropped = 0, 0, 0
  for i = 1, #ARGV, 4 do
    if redis.call('XDEL', KEYS[1], ARGV[i]) == 1 then
      waiting, bytes, dropped = waiting - ARGV[i + 1], bytes - ARGV[i + 2], dropped + ARGV[i + 3]
    end
  end
  redis.call('HINCRBY', KEYS[2], 'waiting', waiting)
  redis.call('HINCRBY', KEYS[2], 'bytes', bytes)
  redis.call('HINCRBY', KEYS[2], 'dropped', dropped)
  if redis.call('XLEN', KEYS[1]) == 0 then redis.call('HDEL', KEYS[2], 'waiting', 'bytes') end
`);

const lengthsOf = script<number[]>(`
  local lengths = {}
  for i, key in ipairs(KEYS) do lengths[i] = redis.call('XLEN', key) end
  return lengths
`);

const pushDeadLetter = script<null>(`
  redis.call('LPUSH', KEYS[1], ARGV[1])
  redis.call('LTRIM', KEYS[1], 0, ${clickStreamLimits.deadLetters - 1})
  redis.call('EXPIRE', KEYS[1], ${clickStreamLimits.deadLetterRetentionMs / 1000})
`);

export interface StreamEntry extends ClickBatch {
  entryId: string;
  /** How many of its clicks could not be read. They count as dropped when the entry is removed. */
  lost?: number;
}

/** Carries clicks from the redirect app to the projector. An entry stays until the projector has stored it. */
export class ClickStream {
  /** The key of the lease that a projector holds while it reads this stream. */
  readonly leaseKey: string;
  private readonly keys: [stream: string, counters: string];

  constructor(
    private readonly redis: Redis,
    index = 0,
  ) {
    this.leaseKey = keyOf(index, 'reader');
    this.keys = [keyOf(index, 'stream'), keyOf(index, 'tally')];
  }

  /** Every stream up to the last one that is not empty, and always the first. */
  static async inUse(redis: Redis): Promise<ClickStream[]> {
    const last = Math.max(0, await ClickStream.lastFilled(redis));
    return indexes.slice(0, last + 1).map((index) => new ClickStream(redis, index));
  }

  /** The index of the last stream that is not empty, or -1. */
  static async lastFilled(redis: Redis): Promise<number> {
    return (await acrossSlots(redis, streamKeys, (keys) => lengthsOf(redis, keys))).findLastIndex(Boolean);
  }

  /** Returns false if the batch would exceed the cap on waiting clicks. It is then dropped, and counted as dropped. */
  async append(batch: ClickBatch, cap: number): Promise<boolean> {
    return (await append(this.redis, this.keys, [batch.text, batch.count, cap])) === 1;
  }

  async oldest(entries: number, afterId?: string): Promise<StreamEntry[]> {
    const found = await this.redis.xrange(this.keys[0], afterId ? `(${afterId}` : '-', '+', 'COUNT', entries);
    return found.map(([entryId, [, count = '', , text = '']]) => ({
      entryId,
      count: /^\d{1,9}$/.test(count) ? Number(count) : 0,
      text,
    }));
  }

  async remove(entries: StreamEntry[]): Promise<void> {
    const args = entries.flatMap(({ entryId, count, text, lost = 0 }) => [
      entryId,
      count,
      Buffer.byteLength(text),
      lost,
    ]);
    await remove(this.redis, this.keys, args);
  }

  /** Adds an entry to the dead-letter list. That is kept in Redis only, because an entry may hold an IP address. */
  async deadLetter({ text }: StreamEntry): Promise<void> {
    await pushDeadLetter(this.redis, [deadLetterKey], [text.slice(0, clickStreamLimits.deadLetterLength)]);
  }

  async countDropped(clicks: number): Promise<void> {
    await this.redis.hincrby(this.keys[1], 'dropped', clicks);
  }

  /** The totals of all streams. */
  async backlog(): Promise<{ waiting: number; dropped: number }> {
    const all = await Promise.all(
      indexes.map((index) => this.redis.hmget(keyOf(index, 'tally'), 'waiting', 'dropped')),
    );
    const sum = (field: 0 | 1): number => all.reduce((total, row) => total + Math.max(0, Number(row[field])), 0);
    return { waiting: sum(0), dropped: sum(1) };
  }
}
