import { randomInt } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { inProject } from './project.js';

// Not in node_modules, which the install deletes.
const folder = inProject('dist', 'locks');
const renewMs = 2000;
/** A claim this old is a dead process's, even if another has its pid by now. */
const staleMs = 120_000;

/**
 * Runs `work` while no other process installs or builds this checkout. Each writes a claim of its own and then looks
 * for others', so of two that race at least one steps back.
 *
 * @param {() => Promise<void>} work
 */
export async function withCheckoutLock(work) {
  const file = join(folder, String(process.pid));
  const claim = () => {
    mkdirSync(folder, { recursive: true });
    writeFileSync(file, '\n');
  };
  const release = () => rmSync(file, { force: true });

  for (let tries = 1; ; tries++) {
    claim();
    const rival = readdirSync(folder).map(Number).find(isLiveRival);
    if (rival === undefined) break;
    release();
    if (tries === 3) console.error(`Waiting for another install or build in this folder (pid ${rival})`);
    await sleep(randomInt(50, 250));
  }

  const renewal = setInterval(claim, renewMs);
  // A step that fails ends the process on the spot.
  process.on('exit', release);
  try {
    await work();
  } finally {
    clearInterval(renewal);
    process.off('exit', release);
    release();
  }
}

/** @param {number} pid */
function isLiveRival(pid) {
  if (!(pid > 0) || pid === process.pid) return false;
  const claim = statSync(join(folder, String(pid)), { throwIfNoEntry: false });
  if (!claim || Date.now() - claim.mtimeMs > staleMs) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return /** @type {NodeJS.ErrnoException} */ (error).code === 'EPERM';
  }
}
