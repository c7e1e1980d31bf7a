import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { processStartTime } from '../../apps/cli/src/processes/start-time';
import { sendSignal } from '../../apps/cli/src/processes/signals';
import { eventually } from './eventually';

/** Long enough for a launcher to stop its own processes. */
const stopTimeoutMs = 15_000;

/** The folder that holds all scratch folders of this Jest run, and a pid file for each process that it started. */
export const runFolder = (): string | undefined => process.env.WAYPOST_TEST_RUN_FOLDER;

/** Has the process stopped at the end of the run, even if the run is interrupted. */
export function trackProcess(pid: number | undefined): void {
  const folder = runFolder();
  if (folder === undefined || pid === undefined) return;
  // The Jest worker is tracked too, because it would go on starting processes after Jest was killed.
  for (const each of [process.pid, pid]) writeFileSync(join(folder, `${each}.pid`), processStartTime(each) ?? '');
}

/** Stops the tracked processes that still run, and deletes the folder. */
export async function cleanUpRun(folder: string): Promise<void> {
  if (!existsSync(folder)) return;
  const running = () =>
    readdirSync(folder)
      .filter((name) => name.endsWith('.pid'))
      .map((name) => ({ pid: Number.parseInt(name), mark: readFileSync(join(folder, name), 'utf8') }))
      .filter(({ pid, mark }) => pid !== process.pid && processStartTime(pid) === mark)
      .map(({ pid }) => pid);
  const signalled = new Set<number>();
  await eventually(() => {
    const pids = running();
    for (const pid of pids.filter((each) => !signalled.has(each))) {
      signalled.add(pid);
      sendSignal(pid, 'SIGTERM');
      sendSignal(pid, 'SIGCONT');
    }
    if (pids.length > 0) throw new Error('Processes are still running');
  }, stopTimeoutMs).catch(() => running().forEach((pid) => sendSignal(pid, 'SIGKILL')));
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
