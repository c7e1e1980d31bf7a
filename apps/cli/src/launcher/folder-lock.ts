import { randomInt } from 'node:crypto';
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { StartupError } from '@waypost/settings';
import { readIfPresent, writePrivateFile } from '../files/private-files';
import { startMark } from '../processes/identity';

const maxTries = 4;

/**
 * Makes this launcher the only one on a data folder, and gives the function that ends that.
 *
 * Each launcher writes a claim of its own and then looks for others', so of two that race at least one sees the other
 * and steps back. No shared file has to be taken over from a dead launcher, which could not be done atomically.
 */
export async function lockDataFolder(dataFolder: string): Promise<() => void> {
  const run = join(dataFolder, 'run');
  const claim = join(run, `launcher-${process.pid}.lock`);
  const release = (): void => rmSync(claim, { force: true });
  for (let tries = 1; ; tries++) {
    writePrivateFile(claim, String(startMark(process.pid)));
    const rival = liveRival(run);
    if (rival === undefined) return release;
    release();
    if (tries === maxTries) throw new StartupError(`Waypost is already running on ${dataFolder} (pid ${rival})`);
    await sleep(randomInt(10, 100));
  }
}

function liveRival(run: string): number | undefined {
  for (const name of readdirSync(run)) {
    const pid = Number(/^launcher-(\d+)\.lock$/.exec(name)?.[1]);
    if (!pid || pid === process.pid) continue;
    const mark = readIfPresent(join(run, name));
    if (mark === undefined) continue;
    if (mark === startMark(pid)) return pid;
    rmSync(join(run, name), { force: true });
  }
  return undefined;
}
