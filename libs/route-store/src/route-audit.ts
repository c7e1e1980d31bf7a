import type { Redis } from 'ioredis';
import { shardKey } from './layout';
import { scanHash } from './scan-hash';

const markKey = 'waypost:{log-mark}';

/** One event of the log that the routes were made from. */
export interface LogMark {
  position: number;
  fingerprint: string;
}

/** The reads and writes that verification needs to compare the routes with the log. */
export class RouteAudit {
  constructor(private readonly redis: Redis) {}

  /** Each live route as a name and its text. */
  scan(shard: number): AsyncGenerator<[string, string][]> {
    return scanHash(this.redis, shardKey(shard, 'live'));
  }

  async mark(): Promise<LogMark | undefined> {
    const [, position, fingerprint] = /^(\d{1,15}) (.*)$/s.exec((await this.redis.get(markKey)) ?? '') ?? [];
    return fingerprint === undefined ? undefined : { position: Number(position), fingerprint };
  }

  async setMark(mark: LogMark | undefined): Promise<void> {
    await (mark ? this.redis.set(markKey, `${mark.position} ${mark.fingerprint}`) : this.redis.del(markKey));
  }
}
