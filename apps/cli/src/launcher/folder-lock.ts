import { randomInt } from 'node:crypto';
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { StartupError } from '@waypost/settings';
import { readIfPresent, writePrivateFile } from '../files/private-files';
import { processStartTime } from '../processes/start-time';

const maxAttempts = 4;

/**
 * Locks a data folder for this launcher, and returns the function that unlocks it.
 *
 * Each launcher writes a lock file of its own and then looks for others, so of two that race, at least one sees the
 * other and backs off. A single shared file would have to be taken over from a dead launcher, which cannot be atomic.
 */
export async function lockDataFolder(dataFolder: string): Promise<() => void> {
  const run = join(dataFolder, 'run');
  const lockFile = join(run, `launcher-${process.pid}.lock`);
  const release = (): void => rmSync(lockFile, { force: true });
  for (let attempts = 1; ; attempts++) {
    writePrivateFile(lockFile, String(processStartTime(process.pid)));
    const holder = findOtherLauncher(run);
    if (holder === undefined) return release;
    release();
    if (attempts === maxAttempts) throw new StartupError(`Waypost is already running on ${dataFolder} (pid ${holder})`);
    await sleep(randomInt(10, 100));
  }
}

function findOtherLauncher(run: string): number | undefined {
  for (const name of readdirSync(run)) {
    const pid = Number(/^launcher-(\d+)\.lock$/.exec(name)?.[1]);
    if (!pid || pid === process.pid) continue;
    const started = readIfPresent(join(run, name));
    if (started === undefined) continue;
    if (started === processStartTime(pid)) return pid;
    rmSync(join(run, name), { force: true });
  }
  return undefined;
}
