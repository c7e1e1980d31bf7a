import { randomInt } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { inProject } from './project.js';

// The lock cannot lie in node_modules, because the install deletes that.
const folder = inProject('dist', 'locks');
const renewMs = 2000;
/** A lock file this old was left by a dead process, even if another process has its pid by now. */
const staleMs = 120_000;

/**
 * Runs `work` while no other process installs or builds this checkout. Each process writes its own lock file and then
 * looks for others, so if two race, at least one backs off. No lock library can be used, as none is installed yet.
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
    const holder = readdirSync(folder).map(Number).find(holdsLock);
    if (holder === undefined) break;
    release();
    if (tries === 3) console.error(`Waiting for another install or build in this folder (pid ${holder})`);
    await sleep(randomInt(50, 250));
  }

  const renewal = setInterval(claim, renewMs);
  // A step that fails exits the process at once, without reaching `finally`.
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
function holdsLock(pid) {
  if (!(pid > 0) || pid === process.pid) return false;
  const claim = statSync(join(folder, String(pid)), { throwIfNoEntry: false });
  if (!claim || Date.now() - claim.mtimeMs > staleMs) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return /** @type {NodeJS.ErrnoException} */ (error).code === 'EPERM';
  }
}
