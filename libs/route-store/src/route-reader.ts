import { script } from '@waypost/redis';
import type { DomainRoute, DomainTable, LinkRoute } from '@waypost/routing';
import type { Redis } from 'ioredis';
import { CHECKPOINT_FIELD, CONFIRMED_FIELD, DOMAIN_SHARD, RUN_ID, shardKey, shardOf, SHARDS } from './layout';

/** A value and the length of its text; or that there is none; or that there is none, but Redis may have lost it. */
export type Reading<T> = { value: T; size: number } | 'absent' | 'unsure';

const readRunId = script<string>(`return ${RUN_ID}`);

/** Reads live routes. A read rejects if Redis is away or its shard is not filled. */
export class RouteReader {
  private readonly runIds = new Map<number, string>();

  constructor(private readonly redis: Redis) {
    redis.on('close', () => this.runIds.clear());
  }

  async link(name: string): Promise<Reading<LinkRoute>> {
    const shard = shardOf(name);
    const [text, confirmedOn] = await this.redis.hmget(shardKey(shard, 'live'), name, CONFIRMED_FIELD);
    if (text) return { value: JSON.parse(text) as LinkRoute, size: text.length };
    if (!confirmedOn) throw notFilled();
    return confirmedOn === (await this.runIdOf(shard)) ? 'absent' : 'unsure';
  }

  async domains(): Promise<Reading<DomainTable>> {
    const fields = Object.entries(await this.redis.hgetall(shardKey(DOMAIN_SHARD, 'live')));
    if (fields.length === 0) throw notFilled();
    const routes = fields.filter(([name]) => !name.startsWith('#'));
    return {
      value: new Map(routes.map(([name, text]) => [name, JSON.parse(text) as DomainRoute])),
      size: fields.reduce((sum, [, text]) => sum + text.length, 0),
    };
  }

  /** The log position up to which every route is live, or undefined while a shard is not filled. */
  async position(): Promise<number | undefined> {
    const checkpoints = await Promise.all(
      SHARDS.map((shard) => this.redis.hget(shardKey(shard, 'live'), CHECKPOINT_FIELD)),
    );
    return checkpoints.includes(null) ? undefined : Math.min(...checkpoints.map(Number));
  }

  private async runIdOf(shard: number): Promise<string> {
    const runId = this.runIds.get(shard) ?? (await readRunId(this.redis, [shardKey(shard, 'live')]));
    this.runIds.set(shard, runId);
    return runId;
  }
}

function notFilled(): Error {
  return new Error('The projector has not filled Redis yet');
}
