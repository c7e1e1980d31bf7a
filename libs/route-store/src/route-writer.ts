import { acrossSlots, script } from '@waypost/redis';
import type { Redis } from 'ioredis';
import {
  ALL_ROUTES,
  CHANGES_CHANNEL,
  CHECKPOINT_FIELD,
  CONFIRMED_FIELD,
  DOMAIN_SHARD,
  DOMAIN_TABLE,
  type Generation,
  PROGRESS_CHANNEL,
  RUN_ID,
  shardKey,
  SHARDS,
} from './layout';
import type { RouteBatch } from './route-batch';

export interface ShardStatus {
  shard: number;
  /** The checkpoint of each generation that exists. */
  live: number | undefined;
  next: number | undefined;
  runId: string;
  confirmed: boolean;
}

/** A shard, and the checkpoint that a write expects it to have reached. */
interface ShardStep {
  shard: number;
  from: number;
}

type ShardFields = [live: number, next: number, confirmedOn: string];

const inspect = script<[runId: string, ...ShardFields[]]>(`
  local found = { ${RUN_ID} }
  for i = 1, #KEYS, 2 do
    local live = redis.call('HMGET', KEYS[i], '${CHECKPOINT_FIELD}', '${CONFIRMED_FIELD}')
    local next = redis.call('HGET', KEYS[i + 1], '${CHECKPOINT_FIELD}')
    found[#found + 1] = { tonumber(live[1]) or -1, tonumber(next) or -1, live[2] or '' }
  end
  return found
`);

// ARGV[1] is the new checkpoint. Then come, for each shard: its old checkpoint, its invalidation message, the number of
// names to remove, the number of pairs to set, those names and those pairs.
// The script publishes the invalidations itself, so a route cannot change without the caches being told. For the same
// reason it reads every key before it writes any: a damaged key must stop the script before anything has changed.
const write = script<number[]>(`
  local checkpoints, results, announcements, at = {}, {}, {}, 2
  for index, key in ipairs(KEYS) do checkpoints[index] = tonumber(redis.call('HGET', key, '${CHECKPOINT_FIELD}')) end
  for index, key in ipairs(KEYS) do
    local firstPair = at + 4 + ARGV[at + 2]
    local last = firstPair + 2 * ARGV[at + 3] - 1
    local checkpoint = checkpoints[index]
    results[index] = checkpoint and checkpoint >= tonumber(ARGV[at]) and 1 or 0
    if results[index] == 1 and checkpoint < tonumber(ARGV[1]) then
      for i = at + 4, firstPair - 1 do redis.call('HDEL', key, ARGV[i]) end
      for i = firstPair, last, 2000 do redis.call('HSET', key, unpack(ARGV, i, math.min(i + 1999, last))) end
      redis.call('HSET', key, '${CHECKPOINT_FIELD}', ARGV[1])
      if ARGV[at + 1] ~= '' then announcements[#announcements + 1] = ARGV[at + 1] end
    end
    at = last + 1
  end
  if #announcements > 0 then redis.call('PUBLISH', '${CHANGES_CHANNEL}', table.concat(announcements, '\\n')) end
  return results
`);

// This invalidates every cache, because a master may have died after it replicated a change but before it published it.
const confirm = script<null>(`
  if (tonumber(redis.call('HGET', KEYS[1], '${CHECKPOINT_FIELD}')) or -1) >= tonumber(ARGV[1]) then
    redis.call('HSET', KEYS[1], '${CONFIRMED_FIELD}', ARGV[2])
    redis.call('PUBLISH', '${CHANGES_CHANNEL}', '${ALL_ROUTES}')
  end
`);

const promote = script<null>(`
  local live = tonumber(redis.call('HGET', KEYS[1], '${CHECKPOINT_FIELD}')) or 0
  local next = tonumber(redis.call('HGET', KEYS[2], '${CHECKPOINT_FIELD}'))
  if not next or next < live or next < tonumber(ARGV[1]) then return end
  redis.call('HSET', KEYS[2], '${CONFIRMED_FIELD}', ARGV[2])
  redis.call('UNLINK', KEYS[1])
  redis.call('RENAME', KEYS[2], KEYS[1])
  redis.call('PUBLISH', '${CHANGES_CHANNEL}', '${ALL_ROUTES}')
`);

/** Every write checks the shard's checkpoint in the same script, so any number of projectors may write at once. */
export class RouteWriter {
  constructor(private readonly redis: Redis) {}

  async inspect(shard: number): Promise<ShardStatus> {
    const [runId, found] = await inspect(this.redis, bothKeys(shard));
    return statusOf(shard, runId, found);
  }

  inspectAll(shards = SHARDS): Promise<ShardStatus[]> {
    return acrossSlots(this.redis, shards, async (some) => {
      const [runId, ...found] = await inspect(this.redis, some.flatMap(bothKeys));
      return some.map((shard, at) => statusOf(shard, runId, found[at]));
    });
  }

  /**
   * Applies the batch and moves each shard's checkpoint to `to`. A shard that is already past it is left alone. Returns
   * false for each shard that is behind its `from`, which means that Redis has lost writes.
   */
  write(steps: ShardStep[], generation: Generation, to: number, batch: RouteBatch): Promise<boolean[]> {
    return acrossSlots(this.redis, steps, async (some) => {
      const args: (string | number)[] = [to];
      for (const { shard, from } of some) {
        const changes = batch.changesIn(shard);
        const removed = changes.filter(([, text]) => text === '');
        const invalidation = generation === 'live' ? invalidationOf(shard, changes) : '';
        args.push(from, invalidation, removed.length, changes.length - removed.length);
        for (const [name] of removed) args.push(name);
        for (const [name, text] of changes) if (text !== '') args.push(name, text);
      }
      const keys = some.map(({ shard }) => shardKey(shard, generation));
      return (await write(this.redis, keys, args)).map(Boolean);
    });
  }

  /** Tells readers that a route missing from the live shard does not exist. Read `head` from the log after the status. */
  async confirm({ shard, runId }: ShardStatus, head: number): Promise<void> {
    await confirm(this.redis, [shardKey(shard, 'live')], [head, runId]);
  }

  /** Starts a next generation, unless one is under way. */
  async beginNext(shard: number): Promise<void> {
    await this.redis.hsetnx(shardKey(shard, 'next'), CHECKPOINT_FIELD, 0);
  }

  /** Makes the next generation live, if it has reached both `head` (read as for `confirm`) and the live one. */
  async promote({ shard, runId }: ShardStatus, head: number): Promise<void> {
    await promote(this.redis, bothKeys(shard), [head, runId]);
  }

  async discard(shard: number): Promise<void> {
    await this.redis.unlink(...bothKeys(shard));
  }

  async announceProgress(position: number): Promise<void> {
    await this.redis.publish(PROGRESS_CHANNEL, String(position));
  }
}

function invalidationOf(shard: number, changes: [string, string][]): string {
  return shard === DOMAIN_SHARD && changes.length > 0 ? DOMAIN_TABLE : changes.map(([name]) => name).join('\n');
}

function bothKeys(shard: number): string[] {
  return [shardKey(shard, 'live'), shardKey(shard, 'next')];
}

function statusOf(shard: number, runId: string, [live, next, confirmedOn]: ShardFields = [-1, -1, '']): ShardStatus {
  return { shard, live: existing(live), next: existing(next), runId, confirmed: confirmedOn === runId };
}

function existing(checkpoint: number): number | undefined {
  return checkpoint < 0 ? undefined : checkpoint;
}
