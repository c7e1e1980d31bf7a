import { script } from '@waypost/redis';
import type { Redis } from 'ioredis';
import { RUN_ID } from './layout';

const readRunId = script<string>(`return ${RUN_ID}`);

/** Caches a server's run id while the connection lasts, except on a cluster, where a shard can move unnoticed. */
export class RunIds {
  private known: string | undefined;

  constructor(private readonly redis: Redis) {
    redis.on('close', () => (this.known = undefined));
  }

  /** Returns the run id of the server that holds `key`. It is read again if any run id `found` on a shard differs. */
  async of(key: string, found: string[]): Promise<string> {
    const { known } = this;
    if (known !== undefined && found.every((runId) => runId === known)) return known;
    const runId = await readRunId(this.redis, [key]);
    if (!this.redis.isCluster) this.known = runId;
    return runId;
  }
}
