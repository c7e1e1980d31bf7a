import { BatchLoader } from '@waypost/concurrency';
import { acrossSlots, script } from '@waypost/redis';
import type { DomainRoute, DomainTable } from '@waypost/routing';
import type { Redis } from 'ioredis';
import { CHECKPOINT_FIELD, CONFIRMED_FIELD, DOMAIN_SHARD, LIVE_KEYS, RULE_SHARD, shardKey, shardOf } from './layout';
import { NotFilled, type Reading, RouteTurns } from './route-turns';
import { RunIds } from './run-ids';

const readCheckpoints = script<(string | null)[]>(`
  local found = {}
  for i, key in ipairs(KEYS) do found[i] = redis.call('HGET', key, '${CHECKPOINT_FIELD}') end
  return found
`);

/** Reads live routes. A read rejects if Redis is away or its shard is not filled. */
export class RouteReader {
  private readonly runIds: RunIds;
  private readonly turns: RouteTurns;
  private readonly domainTurns: RouteTurns;
  private readonly domainReads = BatchLoader.ofSingleReads(() => this.readDomains());

  constructor(private readonly redis: Redis) {
    this.runIds = new RunIds(redis);
    this.turns = new RouteTurns(redis, this.runIds, shardOf);
    this.domainTurns = new RouteTurns(redis, this.runIds, () => DOMAIN_SHARD);
  }

  /** A link, page or layout. */
  route<T>(name: string): Promise<Reading<T>> {
    return this.turns.read(name) as Promise<Reading<T>>;
  }

  /** `host` may be anything that a visitor sends, the name of one of the shard's own fields too. */
  async domain(host: string): Promise<Reading<unknown>> {
    return host.startsWith('#') ? 'absent' : this.domainTurns.read(host);
  }

  domains(): Promise<Reading<DomainTable>> {
    return this.domainReads.load();
  }

  /** The text of some rules and tags, null for one that is gone, and whether Redis is known to have lost none. */
  async rules(names: string[]): Promise<{ texts: (string | null)[]; confirmed: boolean }> {
    const key = shardKey(RULE_SHARD, 'live');
    const [confirmedOn, ...texts] = await this.redis.hmget(key, CONFIRMED_FIELD, ...names);
    if (!confirmedOn) throw new NotFilled();
    return { texts, confirmed: confirmedOn === (await this.runIds.of(key, [confirmedOn])) };
  }

  /** Every rule and tag as a name and its text, a page at a time. What changes meanwhile may be left out. */
  async *scanRules(): AsyncGenerator<[string, string][]> {
    let cursor = '0';
    do {
      const [next, flat] = await this.redis.hscan(shardKey(RULE_SHARD, 'live'), cursor, 'COUNT', 500);
      yield flat.flatMap((name, at): [string, string][] =>
        at % 2 || name.startsWith('#') ? [] : [[name, flat[at + 1] ?? '']],
      );
      cursor = next;
    } while (cursor !== '0');
  }

  /** The log position up to which every route is live, or undefined while a shard is not filled. */
  async position(): Promise<number | undefined> {
    const checkpoints = await acrossSlots(this.redis, LIVE_KEYS, (keys) => readCheckpoints(this.redis, keys));
    return checkpoints.includes(null) ? undefined : Math.min(...checkpoints.map(Number));
  }

  private async readDomains(): Promise<Reading<DomainTable>> {
    const fields = Object.entries(await this.redis.hgetall(shardKey(DOMAIN_SHARD, 'live')));
    if (fields.length === 0) throw new NotFilled();
    const routes = fields.filter(([name]) => !name.startsWith('#'));
    return {
      value: new Map(routes.map(([name, text]) => [name, JSON.parse(text) as DomainRoute])),
      size: fields.reduce((sum, [, text]) => sum + text.length, 0),
    };
  }
}
