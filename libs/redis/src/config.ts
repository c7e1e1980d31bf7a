import type { ConnectionOptions } from 'node:tls';
import {
  readTlsFiles,
  type RedisAddress,
  redisAddress,
  type Settings,
  StartupError,
  tlsFileSettings,
} from '@waypost/settings';

/** The address of Redis, and the credentials and TLS options to connect with. */
export interface RedisConfig {
  address: RedisAddress;
  /** For the servers that hold data, as opposed to the sentinels. */
  credentials: { username?: string; password?: string; tls?: ConnectionOptions };
  sentinelCredentials: RedisConfig['credentials'];
}

const tlsSettings = [...tlsFileSettings('REDIS'), 'REDIS_TLS_SERVER_NAME'] as const;
const sentinelSettings = ['REDIS_SENTINEL_USERNAME', 'REDIS_SENTINEL_PASSWORD'] as const;

export function redisConfigOf(settings: Settings): RedisConfig {
  const address = redisAddress(settings);
  const { REDIS_SENTINEL_USERNAME: username, REDIS_SENTINEL_PASSWORD: password } = settings;
  if (address.kind !== 'sentinel') assertUnset(settings, sentinelSettings, 'redis+sentinel://');
  if (username && !password) throw new StartupError('REDIS_SENTINEL_USERNAME also needs REDIS_SENTINEL_PASSWORD');
  if (!address.tls) assertUnset(settings, tlsSettings, 'rediss');

  const tls = address.tls ? tlsOf(settings) : undefined;
  const login = address.kind === 'server' ? {} : address.login;
  return { address, credentials: { ...login, tls }, sentinelCredentials: { username, password, tls } };
}

function tlsOf(settings: Settings): ConnectionOptions {
  return { secureContext: readTlsFiles(settings, 'REDIS'), servername: settings.REDIS_TLS_SERVER_NAME };
}

function assertUnset(settings: Settings, names: readonly (keyof Settings)[], scheme: string): void {
  const given = names.find((name) => settings[name] !== undefined);
  if (given) throw new StartupError(`${given} is set, but REDIS_URL does not begin with ${scheme}`);
}
