import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createSecureContext, type SecureContext } from 'node:tls';
import { type Settings, StartupError } from './settings';

type Server = 'KAFKA' | 'REDIS';
type FileSetting = `${Server}_TLS_${'CA' | 'CERT' | 'KEY'}_FILE`;

export function tlsFileSettings(server: Server): [ca: FileSetting, cert: FileSetting, key: FileSetting] {
  return [`${server}_TLS_CA_FILE`, `${server}_TLS_CERT_FILE`, `${server}_TLS_KEY_FILE`];
}

/** Loads the CA certificates and the client certificate from the files that the settings name for this server. */
export function readTlsFiles(settings: Settings, server: Server): SecureContext {
  const names = tlsFileSettings(server);
  const [caName, certName, keyName] = names;
  requireTogether(settings, [certName, keyName]);
  const [ca, cert, key] = names.map((name) => {
    const path = settings[name];
    return path === undefined ? undefined : orStartupError(`${name} cannot be read`, () => readFileSync(path, 'utf8'));
  });
  // Node would silently ignore a file without a certificate, and then trust nobody.
  if (ca !== undefined) orStartupError(`${caName} must hold certificates in PEM`, () => new X509Certificate(ca));
  const pair = `${certName} and ${keyName} must hold a certificate and its unencrypted key in PEM`;
  return orStartupError(pair, () => createSecureContext({ ca, cert, key }));
}

export function requireTogether(settings: Settings, names: readonly (keyof Settings)[]): void {
  const given = names.find((name) => settings[name] !== undefined);
  const missing = names.filter((name) => settings[name] === undefined);
  if (given && missing.length > 0) throw new StartupError(`${given} also needs ${missing.join(' and ')}`);
}

function orStartupError<T>(cause: string, attempt: () => T): T {
  try {
    return attempt();
  } catch (error) {
    throw new StartupError(`${cause}: ${(error as Error).message}`);
  }
}
