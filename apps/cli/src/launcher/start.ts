import { readSettings, StartupError } from '@waypost/settings';
import type { AppName } from '../processes/app-program';
import { exitCodes } from '../terminal/failure';
import { printError, printStatus } from './output';
import { runOneApp } from './run-one-app';
import { runPlatform } from './run-platform';

/** Runs `waypost start`, and returns the exit code. */
export async function start(app: AppName | undefined): Promise<number> {
  const stopRequest = new AbortController();
  // A second signal does not force the stop. One that is sent to npm's process group arrives twice, as npm forwards it.
  const requestStop = (): void => {
    if (!stopRequest.signal.aborted) printStatus('Stopping');
    stopRequest.abort();
  };
  process.on('SIGINT', requestStop).on('SIGTERM', requestStop).on('SIGHUP', requestStop);
  // The shutdown must finish even if the terminal or the reader of a pipe has gone.
  process.stdout.on('error', () => undefined);

  try {
    const settings = readSettings();
    await (app ? runOneApp(app, settings, stopRequest.signal) : runPlatform(settings, stopRequest.signal));
    return exitCodes.settings;
  } catch (error) {
    if (stopRequest.signal.aborted) {
      printStatus('Stopped');
      return 0;
    }
    // A system error, such as a full disk, says enough without a stack.
    if (!(error instanceof StartupError || (error instanceof Error && 'syscall' in error))) throw error;
    printError(error.message);
    return exitCodes.settings;
  } finally {
    stopRequest.abort();
  }
}
