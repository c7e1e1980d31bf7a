import { readSettings, StartupError } from '@waypost/settings';
import type { AppName } from '../processes/app-program';
import { complain, say } from './output';
import { runOneApp } from './run-one-app';
import { runPlatform } from './run-platform';
import { configurationExitCode } from './supervised';

/** `waypost start`. Gives the exit code. */
export async function start(app: AppName | undefined): Promise<number> {
  const stopRequest = new AbortController();
  // A second signal must not hurry anything: one sent to npm's process group arrives twice, as npm passes it on.
  const requestStop = (): void => {
    if (!stopRequest.signal.aborted) say('Stopping');
    stopRequest.abort();
  };
  process.on('SIGINT', requestStop).on('SIGTERM', requestStop).on('SIGHUP', requestStop);
  // The terminal or the reader of a pipe may go first; the stop must still run its course.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

  try {
    const settings = readSettings();
    await (app ? runOneApp(app, settings, stopRequest.signal) : runPlatform(settings, stopRequest.signal));
    return configurationExitCode;
  } catch (error) {
    if (stopRequest.signal.aborted) {
      say('Stopped');
      return 0;
    }
    // What the system refuses, such as a write to a full disk, says enough without a stack.
    if (!(error instanceof StartupError || (error instanceof Error && 'syscall' in error))) throw error;
    complain(error.message);
    return configurationExitCode;
  } finally {
    stopRequest.abort();
  }
}
