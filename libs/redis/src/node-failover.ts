import { randomInt } from 'node:crypto';
import type { RedisNode } from '@waypost/settings';
import type { Redis } from 'ioredis';

/** Makes a connection to one cluster node reconnect to another when it is lost, including nodes not in the URL. */
export function failOverBetweenNodes(redis: Redis, seeds: RedisNode[]): void {
  let nodes = seeds;
  let next = randomInt(2 ** 16);
  redis.on('close', () => Object.assign(redis.options, nodes[next++ % nodes.length]));
  redis.on('ready', () => {
    redis.cluster('SLOTS').then(
      (ranges) => {
        const members = ranges.flatMap(([, , ...servers]) => servers.map(([host, port]) => ({ host, port })));
        const all = [...seeds, ...(members as RedisNode[])].filter(({ host }) => host);
        nodes = [...new Map(all.map((node) => [`${node.host}:${node.port}`, node])).values()];
      },
      () => undefined, // Keeps the nodes that are already known.
    );
  });
}

/** A node that is partitioned from its cluster still answers, but receives nothing that is published on the others. */
export async function reconnectIfPartitioned(redis: Redis): Promise<void> {
  if (!(await redis.cluster('INFO')).includes('cluster_state:ok')) redis.disconnect(true);
}
