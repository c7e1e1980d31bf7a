import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { processStartTime } from '../../apps/cli/src/processes/start-time';

export function isRunning(pid: number): boolean {
  return processStartTime(pid) !== undefined;
}

/** The command line, as any user of the machine can read it. */
export function argumentsOf(pid: number): string {
  if (process.platform === 'linux') return readFileSync(`/proc/${pid}/cmdline`, 'utf8');
  return execFileSync('ps', ['-ww', '-o', 'args=', '-p', String(pid)], { encoding: 'utf8' });
}
