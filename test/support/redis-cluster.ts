import { randomBytes } from 'node:crypto';
import { eventually, times } from './eventually';
import { freePort } from './ports';
import { RedisNode, startTogether } from './redis-node';
import { plainTransport, type Transport } from './redis-tls';
import type { TestServer } from './servers';

const slotRanges = ['0-5460', '5461-10922', '10923-16383'];

export interface TestCluster extends TestServer {
  /** The three masters, and then the replica of each. */
  nodes: RedisNode[];
  /** The node that held a key's slot at the start. */
  masterOf(key: string): Promise<RedisNode>;
}

/** Three masters with a password. Each node is given the whole layout, which saves the seconds of gossip. */
export async function startRedisCluster({
  replicas = false,
  transport = plainTransport,
}: { replicas?: boolean; transport?: Transport } = {}): Promise<TestCluster> {
  const password = randomBytes(12).toString('hex');
  const members = await times(replicas ? 6 : 3, async () => ({
    id: randomBytes(20).toString('hex'),
    port: await freePort(),
    bus: await freePort(),
  }));
  const layoutFor = (self: number) =>
    members.map(({ id, port, bus }, at) => {
      const role = at < 3 ? 'master -' : `slave ${members[at - 3]!.id}`;
      const state = `0 0 ${(at % 3) + 1} connected ${slotRanges[at] ?? ''}`;
      return `${id} 127.0.0.1:${port}@${bus} ${at === self ? 'myself,' : ''}${role} ${state}`.trim();
    });
  const nodes = await Promise.all(
    members.map(({ port, bus }, at) =>
      RedisNode.prepare({
        access: { port, password, tls: transport.tls },
        files: { 'nodes.conf': [...layoutFor(at), 'vars currentEpoch 3 lastVoteEpoch 0', ''].join('\n') },
        config: [
          ...transport.listen(port),
          `requirepass ${password}`,
          `masterauth ${password}`,
          'cluster-enabled yes',
          ...(transport.tls ? ['tls-cluster yes'] : []),
          `cluster-port ${bus}`,
          `cluster-node-timeout ${replicas ? 1500 : 15_000}`,
          'cluster-replica-validity-factor 0',
          'cluster-require-full-coverage no',
        ],
      }),
    ),
  );
  const settled = () =>
    eventually(async () => {
      for (const node of nodes) {
        const state = `${await node.call('CLUSTER', 'INFO')}${await node.call('INFO', 'replication')}`;
        if (/cluster_state:fail|master_link_status:down/.test(state)) throw new Error('The cluster has not formed');
      }
    }, 60_000);
  const masterOf = async (key: string) => {
    const slot = await nodes[0]!.call('CLUSTER', 'KEYSLOT', key);
    return nodes[slotRanges.findLastIndex((range) => Number.parseInt(range) <= slot)]!;
  };
  // The URL names only one node, so that clients must discover the others.
  const url = `${transport.scheme}+cluster://:${password}@127.0.0.1:${members[0]!.port}`;
  return { ...(await startTogether(url, nodes, settled)), env: transport.env, nodes, masterOf };
}
