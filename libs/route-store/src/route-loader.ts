import { BatchLoader } from '@waypost/concurrency';
import { script } from '@waypost/redis';
import type { Redis } from 'ioredis';
import { CONFIRMED_FIELD, LIVE_KEYS } from './layout';
import type { RunIds } from './run-ids';

/** A value with the length of its text. `unsure` means that there is no value, but that Redis may have lost it. */
export type ReadResult<T> = { value: T; size: number } | 'absent' | 'unsure';

export class NotFilled extends Error {
  constructor() {
    super('The projector has not filled Redis yet');
  }
}

const batchOptions = { preferredSize: 24, maxSize: 1000 };

/**
 * Returns a line for each name. It holds the route if there is one, and otherwise the run id that the shard was
 * confirmed on. It is empty if the shard is not filled.
 */
const readRoutes = script<string>(`
  local lines = {}
  for i, key in ipairs(KEYS) do
    local found = redis.call('HMGET', key, ARGV[i], '${CONFIRMED_FIELD}')
    lines[i] = found[2] and (found[1] or found[2]) or ''
  end
  return table.concat(lines, '\\n')
`);

/** Reads routes in batches, because a Redis command costs several times as much as a further name in it. */
export class RouteLoader {
  /** One server answers for all shards in a single call. A cluster needs a loader for each shard. */
  private readonly loaders: BatchLoader<ReadResult<unknown>>[] = [];

  constructor(
    private readonly redis: Redis,
    private readonly runIds: RunIds,
    private readonly shardOf: (name: string) => number,
  ) {}

  load(name: string): Promise<ReadResult<unknown>> {
    const index = this.redis.isCluster ? this.shardOf(name) : 0;
    return (this.loaders[index] ??= new BatchLoader((names) => this.read(names), batchOptions)).load(name);
  }

  private async read(names: readonly string[]): Promise<(ReadResult<unknown> | Error)[]> {
    const keys = names.map((name) => LIVE_KEYS[this.shardOf(name)] ?? '');
    const lines = (await readRoutes(this.redis, keys, [...names])).split('\n');
    const confirmations = lines.filter((line) => line !== '' && !line.startsWith('{'));
    const runId = confirmations.length > 0 && (await this.runIds.of(keys[0] ?? '', confirmations));
    return lines.map((line) => {
      if (line === '') return new NotFilled();
      if (line.startsWith('{')) return { value: JSON.parse(line) as unknown, size: line.length };
      return line === runId ? 'absent' : 'unsure';
    });
  }
}
