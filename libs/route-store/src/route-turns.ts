import { waitForBatch } from '@waypost/concurrency';
import { script } from '@waypost/redis';
import type { Redis } from 'ioredis';
import { CONFIRMED_FIELD, LIVE_KEYS } from './layout';
import type { RunIds } from './run-ids';

/** A value and the length of its text; or that there is none; or that there is none, but Redis may have lost it. */
export type Reading<T> = { value: T; size: number } | 'absent' | 'unsure';

export class NotFilled extends Error {
  constructor() {
    super('The projector has not filled Redis yet');
  }
}

interface Asked {
  name: string;
  shard: number;
  reading: Promise<Reading<unknown>>;
  resolve: (reading: Reading<unknown>) => void;
  reject: (error: unknown) => void;
}

const enoughNames = 24;
const maxPerCall = 1000;

/** A line for each name: its route; else the run id that its shard was confirmed on; else, if that is not filled, nothing. */
const readRoutes = script<string>(`
  local lines = {}
  for i, key in ipairs(KEYS) do
    local found = redis.call('HMGET', key, ARGV[i], '${CONFIRMED_FIELD}')
    lines[i] = found[2] and (found[1] or found[2]) or ''
  end
  return table.concat(lines, '\\n')
`);

/**
 * Reads that come close together go out together, each name once: a command costs several times what a further
 * name in it does. None joins a read that has already left, which could predate the change that the caller knows of.
 */
export class RouteTurns {
  private turn = new Map<string, Asked>();

  constructor(
    private readonly redis: Redis,
    private readonly runIds: RunIds,
    private readonly shardOf: (name: string) => number,
  ) {}

  read(name: string): Promise<Reading<unknown>> {
    let asked = this.turn.get(name);
    if (!asked) {
      if (this.turn.size === 0) void waitForBatch(() => this.turn.size, enoughNames).then(() => this.send());
      let resolve!: Asked['resolve'];
      let reject!: Asked['reject'];
      const reading = new Promise<Reading<unknown>>((succeed, fail) => {
        resolve = succeed;
        reject = fail;
      });
      this.turn.set(name, (asked = { name, shard: this.shardOf(name), reading, resolve, reject }));
    }
    return asked.reading;
  }

  /** One server answers for all shards in one call. A cluster takes a call for each. */
  private send(): void {
    const calls = new Map<number, Asked[]>();
    let index = 0;
    for (const asked of this.turn.values()) {
      const call = this.redis.isCluster ? asked.shard : Math.floor(index++ / maxPerCall);
      const others = calls.get(call);
      if (others) others.push(asked);
      else calls.set(call, [asked]);
    }
    this.turn = new Map();
    for (const all of calls.values()) {
      this.answer(all).catch((error: unknown) => {
        for (const { reject } of all) reject(error);
      });
    }
  }

  private async answer(all: Asked[]): Promise<void> {
    const keys = all.map(({ shard }) => LIVE_KEYS[shard] ?? '');
    const names = all.map(({ name }) => name);
    const lines = (await readRoutes(this.redis, keys, names)).split('\n');
    const confirmations = lines.filter((line) => line !== '' && !line.startsWith('{'));
    const runId = confirmations.length > 0 && (await this.runIds.of(keys[0] ?? '', confirmations));
    all.forEach(({ resolve, reject }, at) => {
      const line = lines[at];
      if (!line) reject(new NotFilled());
      else if (line.startsWith('{')) resolve({ value: JSON.parse(line), size: line.length });
      else resolve(line === runId ? 'absent' : 'unsure');
    });
  }
}
