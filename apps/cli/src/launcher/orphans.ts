import { setTimeout as sleep } from 'node:timers/promises';
import { StartupError } from '@waypost/settings';
import { stopTimeoutMs } from '../processes/child';
import { sendSignal } from '../processes/signals';
import { printStatus } from './output';
import type { PidFiles } from './pid-files';
import { stopOrder } from './stop-order';

const pollMs = 25;

/**
 * Stops what a killed launcher left running. Its apps stop by themselves, but its servers stay, because the apps need
 * them to finish their last requests.
 */
export async function stopOrphans(pidFiles: PidFiles): Promise<void> {
  for (const names of stopOrder) await Promise.all(names.map((name) => stopOrphan(pidFiles, name)));
}

async function stopOrphan(pidFiles: PidFiles, name: string): Promise<void> {
  const pid = pidFiles.running(name);
  if (pid !== undefined) {
    printStatus(`Stopping ${name} (pid ${pid}), left over from an earlier run`);
    // Every one of them takes SIGINT as "stop now, cleanly".
    sendSignal(pid, 'SIGINT');
    sendSignal(pid, 'SIGCONT');
    if (!(await waitForExit(pidFiles, name))) sendSignal(-pid, 'SIGKILL');
    if (!(await waitForExit(pidFiles, name)))
      throw new StartupError(`The ${name} of an earlier run (pid ${pid}) will not end`);
  }
  pidFiles.remove(name);
}

async function waitForExit(pidFiles: PidFiles, name: string): Promise<boolean> {
  for (let waited = 0; waited < stopTimeoutMs; waited += pollMs) {
    if (pidFiles.running(name) === undefined) return true;
    await sleep(pollMs);
  }
  return false;
}
