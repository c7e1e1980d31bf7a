import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Redis, type RedisOptions } from 'ioredis';
import { redisBinary } from '../../apps/cli/src/servers/redis-binary';
import { makeScratchFolder, removeFolder } from './scratch';
import type { TestServer } from './servers';
import { TestProcess } from './test-process';

export interface NodeConfig {
  /** How a test reaches it. */
  access: Pick<RedisOptions, 'port' | 'path' | 'password' | 'tls'>;
  config: string[];
  files?: Record<string, string>;
  sentinel?: boolean;
}

/** One Redis process on loopback with a configuration of the test's own. */
export class RedisNode {
  private constructor(
    readonly access: NodeConfig['access'],
    readonly folder: string,
    readonly process: TestProcess,
  ) {}

  static async prepare({ access, config, files = {}, sentinel = false }: NodeConfig): Promise<RedisNode> {
    const { command, env } = await redisBinary({});
    const folder = makeScratchFolder();
    const data = ['appendonly yes', 'save ""', 'repl-diskless-sync-delay 0'];
    const all = { ...files, 'redis.conf': ['bind 127.0.0.1', ...(sentinel ? [] : data), ...config, ''].join('\n') };
    for (const [name, text] of Object.entries(all)) writeFileSync(join(folder, name), text);
    const process = new TestProcess({
      name: 'redis',
      command,
      args: ['./redis.conf', ...(sentinel ? ['--sentinel'] : [])],
      options: { cwd: folder, env },
      stopSignal: 'SIGTERM',
      serverLog: { ready: /ready to accept connections|Sentinel ID is/i, warning: / # / },
    });
    return new RedisNode(access, folder, process);
  }

  /** Connects for each command, so it works again at once after a restart. */
  async call(name: string, ...args: (string | number)[]): Promise<any> {
    const redis = new Redis({ host: '127.0.0.1', ...this.access, retryStrategy: null, enableReadyCheck: false });
    redis.on('error', () => undefined); // the call fails too
    return redis.call(name, ...args).finally(() => redis.disconnect());
  }
}

/** Starts nodes that a test can kill and start as one. `settled` waits until they work together. */
export async function startTogether(
  url: string,
  nodes: RedisNode[],
  settled: () => Promise<unknown> = () => Promise.resolve(),
): Promise<TestServer> {
  const each = <T>(act: (process: TestProcess) => Promise<T>) => Promise.all(nodes.map((node) => act(node.process)));
  const process: TestServer['process'] = {
    pid: undefined,
    get logs() {
      return nodes.map((node) => node.process.logs).join('\n');
    },
    start: async () => {
      await each((one) => one.start());
      await settled();
    },
    kill: async (signal) => (await each((one) => one.kill(signal)))[0],
    stop: async () => {
      await each((one) => one.kill('SIGKILL'));
    },
  };
  const stop = () => process.stop().then(() => nodes.forEach((node) => removeFolder(node.folder)));
  await process.start().catch(async (error: unknown) => {
    await stop();
    throw error;
  });
  return { url, process, stop };
}
