import { randomBytes } from 'node:crypto';
import { eventually } from './eventually';
import { freePort } from './ports';
import { RedisNode, startTogether } from './redis-node';
import type { Transport } from './redis-tls';
import type { TestServer } from './servers';

/** The rules that docs/redis.md gives for Waypost's user. */
const permissions = '~waypost:* &waypost:* +@all -@dangerous +info';

export interface SentinelRedis extends TestServer {
  master: RedisNode;
  replica: RedisNode;
  sentinel: RedisNode;
}

/** A master, its replica and a sentinel, which has a password of its own. The URL names a user with few rights. */
export async function startSentinelRedis(transport: Transport): Promise<SentinelRedis> {
  const secret = () => randomBytes(12).toString('hex');
  const [password, userPassword, sentinelPassword] = [secret(), secret(), secret()];
  const [masterPort, replicaPort, sentinelPort] = [await freePort(), await freePort(), await freePort()];
  const server = (port: number, ...more: string[]) =>
    RedisNode.prepare({
      access: { port, password, tls: transport.tls },
      config: [
        ...transport.listen(port),
        `requirepass ${password}`,
        `masterauth ${password}`,
        `user waypost on >${userPassword} ${permissions}`,
        ...more,
      ],
    });
  const master = await server(masterPort);
  const replica = await server(replicaPort, `replicaof 127.0.0.1 ${masterPort}`);
  const sentinel = await RedisNode.prepare({
    sentinel: true,
    access: { port: sentinelPort, password: sentinelPassword, tls: transport.tls },
    config: [
      ...transport.listen(sentinelPort),
      `requirepass ${sentinelPassword}`,
      `sentinel monitor main 127.0.0.1 ${masterPort} 1`,
      `sentinel auth-pass main ${password}`,
      'sentinel down-after-milliseconds main 2000',
      'sentinel failover-timeout main 3000',
      // It would otherwise learn of the replica only at its next poll, ten seconds later.
      `sentinel known-replica main 127.0.0.1 ${replicaPort}`,
    ],
  });
  const settled = () =>
    eventually(async () => {
      if (!(await replica.call('INFO', 'replication')).includes('master_link_status:up')) throw new Error('No link');
    }, 60_000);
  const url = `${transport.scheme}+sentinel://waypost:${userPassword}@127.0.0.1:${sentinelPort}/main/2`;
  const together = await startTogether(url, [master, replica, sentinel], settled);
  return {
    ...together,
    env: { ...transport.env, REDIS_SENTINEL_PASSWORD: sentinelPassword },
    master,
    replica,
    sentinel,
  };
}
