import { randomBytes } from 'node:crypto';
import { StartupError } from '@waypost/settings';
import { readIfPresent, writePrivateFile } from '../files/private-files';
import type { Program } from '../processes/program';
import { freePort, listenFailure } from './ports';

export interface EmbeddedServer {
  url: string;
  program: Program;
}

/** What slow preparations report to, and what cuts them short. */
export interface Preparation {
  progress?: (message: string) => void;
  signal?: AbortSignal;
}

/**
 * A server's address and password, kept in `file`. The password stays for good, and the port for as long as it is
 * free. Servers listen on loopback, not on a socket file, whose path could not be longer than about 100 bytes.
 */
export async function keptUrl(file: string, template: string): Promise<URL> {
  const kept = readIfPresent(file)?.trim();
  if (kept !== undefined && !URL.canParse(kept)) throw new StartupError(`${file} is damaged: it must hold a URL`);
  const url = new URL(kept ?? template);
  url.password ||= randomBytes(24).toString('hex');
  if (!url.port || (await listenFailure(Number(url.port)))) url.port = String(await freePort());
  if (url.href !== kept) writePrivateFile(file, `${url.href}\n`);
  return url;
}
