import type { ConnectionOptions } from 'node:tls';
import { readTlsFiles, requireTogether, type Settings, StartupError, tlsFileSettings } from '@waypost/settings';
import type { SASLOptions } from 'kafkajs';

const saslParts = ['KAFKA_SASL_MECHANISM', 'KAFKA_SASL_USERNAME', 'KAFKA_SASL_PASSWORD'] as const;

/** Setting any of the TLS files turns TLS on. */
export function tlsOf(settings: Settings): ConnectionOptions | undefined {
  const named = tlsFileSettings('KAFKA').find((name) => settings[name] !== undefined);
  if (named === undefined) return settings.KAFKA_TLS ? {} : undefined;
  if (settings.KAFKA_TLS === false) throw new StartupError(`${named} is set, but KAFKA_TLS is false`);
  return { secureContext: readTlsFiles(settings, 'KAFKA') };
}

export function saslOf(settings: Settings): SASLOptions | undefined {
  requireTogether(settings, saslParts);
  const { KAFKA_SASL_MECHANISM: mechanism, KAFKA_SASL_USERNAME: username, KAFKA_SASL_PASSWORD: password } = settings;
  return mechanism && username && password ? { mechanism, username, password } : undefined;
}
