import { connect, type ConnectionOptions } from 'node:tls';
import { type RedisNode, type Settings, StartupError } from '@waypost/settings';
import { Redis } from 'ioredis';
import { serverClient, socketTimeoutMs } from './clients';
import { failFast } from './connect';
import { type RedisConfig, redisConfigOf } from './config';

const singleAttempt = { ...failFast, lazyConnect: true, enableReadyCheck: false, retryStrategy: null };
const loginError = 'REDIS_URL: Redis refuses the user or password';
const sentinelLoginError = 'REDIS_SENTINEL_PASSWORD: a sentinel refuses the user or password';

/** Fails on settings that can never work, and names the one to fix. A Redis that is merely down is not an error. */
export async function checkRedisSettings(settings: Settings): Promise<void> {
  const config = redisConfigOf(settings);
  const { address, credentials } = config;
  if (address.kind === 'sentinel') {
    await Promise.all(address.nodes.map((node) => checkSentinel(config, node, address.master)));
  } else if (address.kind === 'cluster') {
    const checkNode = (redis: Redis): Promise<void> => expectKind(redis, 'cluster');
    await Promise.all(address.nodes.map((node) => probe(clientFor(node, credentials), checkNode)));
  } else await probe(serverClient(config, singleAttempt), (redis) => expectKind(redis, 'server'));
}

async function checkSentinel(config: RedisConfig, node: RedisNode, name: string): Promise<void> {
  const findMaster = async (sentinel: Redis): Promise<RedisNode> => {
    await expectKind(sentinel, 'sentinel');
    const found = (await sentinel.call('SENTINEL', 'get-master-addr-by-name', name)) as [string, string] | null;
    if (!found) throw new StartupError(`REDIS_URL: the sentinel at ${node.host}:${node.port} knows no master ${name}`);
    return { host: found[0], port: Number(found[1]) };
  };
  const master = await probe(clientFor(node, config.sentinelCredentials), findMaster, sentinelLoginError);
  if (master) await probe(clientFor(master, config.credentials), (redis) => redis.ping());
}

function clientFor(node: RedisNode, credentials: RedisConfig['credentials']): Redis {
  return new Redis({ ...singleAttempt, ...credentials, ...node });
}

async function expectKind(redis: Redis, expected: 'server' | 'cluster' | 'sentinel'): Promise<void> {
  const mode = /^(?:redis|server)_mode:(\w+)/m.exec(await redis.info('server'))?.[1];
  const found = mode === 'cluster' || mode === 'sentinel' ? mode : 'server';
  if (found === expected) return;
  // A cluster's only master has every key, so it can be used as a plain server.
  if (found === 'cluster' && expected === 'server' && (await countMasters(redis)) === 1) return;
  const scheme = redis.options.tls ? 'rediss' : 'redis';
  const advice = {
    server: `a single server: begin it with ${scheme}://`,
    cluster: `a node of a Redis Cluster: begin it with ${scheme}+cluster://`,
    sentinel: `a sentinel: write it as ${scheme}+sentinel://host:port/master-name`,
  };
  throw new StartupError(`REDIS_URL names ${advice[found]}`);
}

async function countMasters(redis: Redis): Promise<number> {
  return new Set((await redis.cluster('SLOTS')).map(([, , master]) => master?.[2])).size;
}

async function probe<T>(
  redis: Redis,
  check: (redis: Redis) => Promise<T>,
  loginMessage = loginError,
): Promise<T | undefined> {
  // A failed call reports only that the connection closed. The cause arrives as an event.
  const errors: Error[] = [];
  redis.on('error', (error) => errors.push(error));
  try {
    await redis.connect();
    return await check(redis);
  } catch (error) {
    if (error instanceof StartupError) throw error;
    const causeIn = (all: Error[]): string | undefined =>
      all.map((each) => configurationProblem(each, loginMessage)).find(Boolean);
    const cause = causeIn([...errors, error as Error]) ?? causeIn(await handshakeErrors(redis));
    if (cause) throw new StartupError(cause);
    return undefined;
  } finally {
    if (redis.status !== 'end') redis.disconnect();
  }
}

/**
 * A server that rejects the client certificate sends its alert after the TLS handshake. A client that writes at once
 * misses it, so this connects without writing.
 */
function handshakeErrors({ options: { host, port, tls } }: Redis): Promise<Error[]> {
  if (!tls) return Promise.resolve([]);
  return new Promise((resolve) => {
    const socket = connect({ host, port, ...(tls as ConnectionOptions), timeout: socketTimeoutMs });
    socket.on('error', (error: Error) => resolve([error])).on('close', () => resolve([]));
    socket.on('timeout', () => socket.destroy()).resume();
  });
}

function configurationProblem({ message, code = '' }: NodeJS.ErrnoException, loginMessage: string): string | undefined {
  if (/WRONGPASS|NOAUTH/.test(message)) return loginMessage;
  if (message.startsWith('NOPERM')) return `REDIS_URL: the user lacks a permission (${message})`;
  if (message.includes('SELECT is not allowed in cluster mode')) {
    return 'REDIS_URL names a node of a Redis Cluster: begin it with redis+cluster:// and name no database';
  }
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID') {
    return `REDIS_TLS_SERVER_NAME must be a name in the certificate of Redis (${message.trim()})`;
  }
  if (/^ERR_SSL_.*ALERT_.*(CERTIFICATE|UNKNOWN_CA|DECRYPT_ERROR)/.test(code)) {
    return `REDIS_TLS_CERT_FILE must hold a client certificate that Redis accepts (${code})`;
  }
  if (/CERT|UNABLE_TO_VERIFY/.test(code)) {
    return `REDIS_TLS_CA_FILE must hold the authority of a valid certificate that Redis shows (${message})`;
  }
  return undefined;
}
