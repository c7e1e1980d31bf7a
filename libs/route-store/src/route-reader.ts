import { BatchLoader } from '@waypost/concurrency';
import { acrossSlots, script } from '@waypost/redis';
import type { DomainRoute, DomainTable } from '@waypost/routing';
import type { Redis } from 'ioredis';
import { CHECKPOINT_FIELD, CONFIRMED_FIELD, DOMAIN_SHARD, LIVE_KEYS, RULE_SHARD, shardKey, shardOf } from './layout';
import { NotFilled, type ReadResult, RouteLoader } from './route-loader';
import { RunIds } from './run-ids';
import { scanHash } from './scan-hash';

const readCheckpoints = script<(string | null)[]>(`
  local found = {}
  for i, key in ipairs(KEYS) do found[i] = redis.call('HGET', key, '${CHECKPOINT_FIELD}') end
  return found
`);

/** Reads live routes. A read rejects if Redis is away or its shard is not filled. */
export class RouteReader {
  private readonly runIds: RunIds;
  private readonly routeLoader: RouteLoader;
  private readonly domainLoader: RouteLoader;
  private readonly domainTableLoader = BatchLoader.ofSingleReads(() => this.readDomains());

  constructor(private readonly redis: Redis) {
    this.runIds = new RunIds(redis);
    this.routeLoader = new RouteLoader(redis, this.runIds, shardOf);
    this.domainLoader = new RouteLoader(redis, this.runIds, () => DOMAIN_SHARD);
  }

  /** Reads a link, a page or a layout. */
  route<T>(name: string): Promise<ReadResult<T>> {
    return this.routeLoader.load(name) as Promise<ReadResult<T>>;
  }

  /** `host` is a visitor's text, so it may also be the name of one of the shard's bookkeeping fields. */
  async domain(host: string): Promise<ReadResult<unknown>> {
    return host.startsWith('#') ? 'absent' : this.domainLoader.load(host);
  }

  domains(): Promise<ReadResult<DomainTable>> {
    return this.domainTableLoader.load();
  }

  /** Reads rules and tags, with null for a deleted one. `confirmed` means that Redis is known to have lost none. */
  async rules(names: string[]): Promise<{ texts: (string | null)[]; confirmed: boolean }> {
    const key = shardKey(RULE_SHARD, 'live');
    const [confirmedOn, ...texts] = await this.redis.hmget(key, CONFIRMED_FIELD, ...names);
    if (!confirmedOn) throw new NotFilled();
    return { texts, confirmed: confirmedOn === (await this.runIds.of(key, [confirmedOn])) };
  }

  /** Every rule and tag as a name and its text, a page at a time. What changes meanwhile may be left out. */
  scanRules(): AsyncGenerator<[string, string][]> {
    return scanHash(this.redis, shardKey(RULE_SHARD, 'live'));
  }

  /** The log position up to which every route is live, or undefined while a shard is not filled. */
  async position(): Promise<number | undefined> {
    const checkpoints = await acrossSlots(this.redis, LIVE_KEYS, (keys) => readCheckpoints(this.redis, keys));
    return checkpoints.includes(null) ? undefined : Math.min(...checkpoints.map(Number));
  }

  private async readDomains(): Promise<ReadResult<DomainTable>> {
    const fields = Object.entries(await this.redis.hgetall(shardKey(DOMAIN_SHARD, 'live')));
    if (fields.length === 0) throw new NotFilled();
    const routes = fields.filter(([name]) => !name.startsWith('#'));
    return {
      value: new Map(routes.map(([name, text]) => [name, JSON.parse(text) as DomainRoute])),
      size: fields.reduce((sum, [, text]) => sum + text.length, 0),
    };
  }
}
