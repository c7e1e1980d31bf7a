import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ConnectionOptions } from 'node:tls';
import { makeCertificate } from './certificate';

/** How clients and other nodes connect to a test's Redis. */
export interface Transport {
  scheme: 'redis' | 'rediss';
  listen(port: number): string[];
  tls?: ConnectionOptions;
  env?: NodeJS.ProcessEnv;
}

export const plainTransport: Transport = { scheme: 'redis', listen: (port) => [`port ${port}`] };

/** TLS only, with a self-signed certificate that clients must present too. */
export function tlsTransport(folder: string): Transport {
  const { cert, key } = makeCertificate();
  const [certFile, keyFile] = [join(folder, 'cert.pem'), join(folder, 'key.pem')];
  writeFileSync(certFile, cert);
  writeFileSync(keyFile, key);
  return {
    scheme: 'rediss',
    listen: (port) => [
      'port 0',
      `tls-port ${port}`,
      `tls-cert-file "${certFile}"`,
      `tls-key-file "${keyFile}"`,
      `tls-ca-cert-file "${certFile}"`,
      'tls-replication yes',
    ],
    tls: { ca: cert, cert, key },
    env: { REDIS_TLS_CA_FILE: certFile, REDIS_TLS_CERT_FILE: certFile, REDIS_TLS_KEY_FILE: keyFile },
  };
}
