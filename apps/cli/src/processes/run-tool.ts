import { execFile, type ExecFileOptions } from 'node:child_process';
import { basename } from 'node:path';
import { StartupError } from '@waypost/settings';

const timeoutMs = 180_000;

/** Runs a command and returns its output. If it fails, the error quotes the last lines of its standard error. */
export function runTool(command: string, args: string[], options: ExecFileOptions = {}): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile(command, args, { timeout: timeoutMs, ...options, encoding: 'utf8' }, (error, stdout, stderr) => {
      const cause = stderr.trim().split('\n').slice(-3).join(' ') || error?.message.split('\n')[0];
      if (error) reject(new StartupError(`${basename(command)} failed: ${String(cause)}`));
      else resolve(stdout);
    });
  });
}
