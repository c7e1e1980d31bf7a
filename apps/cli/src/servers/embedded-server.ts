import { randomBytes } from 'node:crypto';
import { StartupError } from '@waypost/settings';
import { readIfPresent, writePrivateFile } from '../files/private-files';
import type { Program } from '../processes/program';
import { freePort, listenFailure } from './ports';

export interface EmbeddedServer {
  url: string;
  program: Program;
}

/** For the slow steps of a first start, such as fetching Redis. */
export interface PrepareOptions {
  progress?: (message: string) => void;
  signal?: AbortSignal;
}

/**
 * Returns a server's address and password, which are stored in `file`. The password never changes, and the port only if
 * it is taken. Servers listen on loopback, because the path of a socket file is limited to about 100 bytes.
 */
export async function loadOrCreateUrl(file: string, template: string): Promise<URL> {
  const stored = readIfPresent(file)?.trim();
  if (stored !== undefined && !URL.canParse(stored)) throw new StartupError(`${file} is damaged: it must hold a URL`);
  const url = new URL(stored ?? template);
  url.password ||= randomBytes(24).toString('hex');
  if (!url.port || (await listenFailure(Number(url.port)))) url.port = String(await freePort());
  if (url.href !== stored) writePrivateFile(file, `${url.href}\n`);
  return url;
}
