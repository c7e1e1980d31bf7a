import { Cluster, type ClusterNode, type ClusterOptions, Redis, type RedisOptions } from 'ioredis';
import type { RedisConfig } from './config';

/** A connection counts as lost if a reply is outstanding and nothing has arrived for this long. */
export const socketTimeoutMs = 2000;

export type ClientOptions = Omit<RedisOptions, 'replyMapping'>;
type Options = ConstructorParameters<typeof Cluster<'legacy'>>[1];

/** BullMQ duplicates its connection, and removes the duplicate's error listener before the last error has arrived. */
class ServerClient extends Redis {
  override duplicate(override?: Partial<RedisOptions>): Redis {
    return super.duplicate(override).on('error', () => undefined);
  }
}

/** Connects to one server: under Sentinel the current master, and in a cluster the first node of the URL. */
export function serverClient(
  { address, credentials, sentinelCredentials }: RedisConfig,
  overrides: ClientOptions,
): Redis {
  // A master that is demoted to a replica keeps its connections open, so the client must reconnect to find the new one.
  const options = {
    ...credentials,
    reconnectOnError: ({ message }: Error) => message.startsWith('READONLY'),
    ...overrides,
  };
  switch (address.kind) {
    case 'server':
      return new ServerClient(address.url, options);
    case 'socket':
      return new ServerClient({ ...options, path: address.path, db: address.db });
    case 'cluster':
      return new ServerClient({ ...options, ...address.nodes[0] });
    case 'sentinel':
      return new ServerClient({
        ...options,
        sentinels: [...address.nodes],
        name: address.master,
        db: address.db,
        sentinelUsername: sentinelCredentials.username,
        sentinelPassword: sentinelCredentials.password,
        sentinelTLS: sentinelCredentials.tls,
        enableTLSForSentinelMode: address.tls,
        sentinelCommandTimeout: socketTimeoutMs,
        sentinelRetryStrategy: () => 500,
        sentinelReconnectStrategy: () => 1000,
        // An old master that is still running would otherwise keep answering, without the links created since.
        failoverDetector: true,
        sentinelMaxConnections: 3,
      });
  }
}

export class ClusterClient extends Cluster {
  constructor(
    private readonly seeds: ClusterNode[],
    options: Options,
  ) {
    super(seeds, {
      // Host names are not resolved here, so that they can be checked against the certificate.
      dnsLookup: (name, callback) => callback(null, name),
      // Long enough to connect, complete the TLS handshake, log in and ask for the slots.
      slotsRefreshTimeout: 2 * socketTimeoutMs,
      ...options,
    });
  }

  /** If no known node answers, they may all have moved, so this starts again from the nodes in the URL. */
  override refreshSlotsCache(callback?: Parameters<Cluster['refreshSlotsCache']>[0]): void {
    super.refreshSlotsCache((error) => {
      const anyNodeReady = this.nodes().some(({ status }) => status === 'ready');
      if (error && this.status === 'ready' && !anyNodeReady) this.disconnect(true);
      callback?.(error);
    });
  }

  override duplicate(_nodes?: ClusterNode[], override?: ClusterOptions): Cluster {
    return new ClusterClient(this.seeds, { ...this.options, ...override } as Options).on('error', () => undefined);
  }

  /**
   * A cluster has the same commands and events, so callers use one type. A command without a key goes to any master.
   */
  asRedis(): Redis {
    return this as unknown as Redis;
  }
}

/**
 * Fails a command at once while the cluster is down. Disabling the offline queue would also fail the first command to
 * each master, whose connection is opened lazily.
 */
export class FailFastCluster extends ClusterClient {
  override sendCommand(...args: Parameters<Cluster['sendCommand']>): unknown {
    const [command] = args;
    if (this.status === 'ready' || command.name === 'cluster') return super.sendCommand(...args);
    command.reject(new Error('The Redis Cluster cannot be reached'));
    return command.promise;
  }
}
