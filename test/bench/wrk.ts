import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { runTool } from '../../apps/cli/src/processes/run-tool';
import { desktop } from '../support/agents';

export const connections = 64;

export const wrkMissing = 'wrk is not installed: run `sudo apt-get install wrk`, or `brew install wrk`';

export interface Load {
  /** Includes the requests that were still on their way when the time was up. */
  sent: number;
  answered: number;
  /** Answers that were not the expected redirect to a destination that begins with the expected prefix. */
  wrong: number;
  socketErrors: number;
  perSecond: number;
  p99Ms: number;
}

export function hasWrk(): boolean {
  return spawnSync('wrk', ['--version']).error === undefined;
}

export interface Visits {
  host?: string;
  /** With %d where the number goes. */
  path?: string;
  status?: number;
}

/** Visits `/k0`, `/k1`, … or other numbered paths on a loopback port, from one thread, as a desktop browser. */
export async function visitKeys(
  port: number,
  seconds: number,
  keys: number,
  destinationPrefix: string,
  { host = `localhost:${port}`, path = '/k%d', status = 302 }: Visits = {},
): Promise<Load> {
  const output = await runTool('wrk', [
    ...['--threads', '1', '--connections', String(connections), '--duration', `${seconds}s`],
    ...['--header', `Host: ${host}`, '--header', `User-Agent: ${desktop}`],
    ...['--script', fileURLToPath(new URL('visits.lua', import.meta.url))],
    ...[`http://127.0.0.1:${port}`, '--', String(keys), destinationPrefix, path, String(status)],
  ]);
  return JSON.parse(output.trim().split('\n').at(-1)!);
}
