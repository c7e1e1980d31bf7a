import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { type ConnectionOptions, createSecureContext } from 'node:tls';
import { messageOf } from '@waypost/app-process';
import { type Settings, StartupError } from '@waypost/settings';
import type { SASLOptions } from 'kafkajs';

const tlsFiles = ['KAFKA_TLS_CA_FILE', 'KAFKA_TLS_CERT_FILE', 'KAFKA_TLS_KEY_FILE'] as const;
const saslParts = ['KAFKA_SASL_MECHANISM', 'KAFKA_SASL_USERNAME', 'KAFKA_SASL_PASSWORD'] as const;

/** Naming a file switches TLS on. */
export function tlsOf(settings: Settings): ConnectionOptions | undefined {
  const named = tlsFiles.find((name) => settings[name] !== undefined);
  if (named === undefined) return settings.KAFKA_TLS ? {} : undefined;
  if (settings.KAFKA_TLS === false) throw new StartupError(`${named} is set, but KAFKA_TLS is false`);
  requireTogether(settings, ['KAFKA_TLS_CERT_FILE', 'KAFKA_TLS_KEY_FILE']);

  const [ca, cert, key] = tlsFiles.map((name) => {
    const path = settings[name];
    return path === undefined ? undefined : orRefuse(`${name} cannot be read`, () => readFileSync(path, 'utf8'));
  });
  // Node would pass over a file without a certificate, and then trust nobody.
  if (ca !== undefined) orRefuse('KAFKA_TLS_CA_FILE must hold certificates in PEM', () => new X509Certificate(ca));
  const pair = 'KAFKA_TLS_CERT_FILE and KAFKA_TLS_KEY_FILE must hold a certificate and its unencrypted key in PEM';
  return { secureContext: orRefuse(pair, () => createSecureContext({ ca, cert, key })) };
}

export function saslOf(settings: Settings): SASLOptions | undefined {
  requireTogether(settings, saslParts);
  const { KAFKA_SASL_MECHANISM: mechanism, KAFKA_SASL_USERNAME: username, KAFKA_SASL_PASSWORD: password } = settings;
  return mechanism && username && password ? { mechanism, username, password } : undefined;
}

function requireTogether(settings: Settings, names: readonly (keyof Settings)[]): void {
  const given = names.find((name) => settings[name] !== undefined);
  const missing = names.filter((name) => settings[name] === undefined);
  if (given && missing.length > 0) throw new StartupError(`${given} also needs ${missing.join(' and ')}`);
}

function orRefuse<T>(cause: string, attempt: () => T): T {
  try {
    return attempt();
  } catch (error) {
    throw new StartupError(`${cause}: ${messageOf(error)}`);
  }
}
