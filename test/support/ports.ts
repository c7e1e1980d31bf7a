import { randomInt } from 'node:crypto';
import { mkdirSync, readlinkSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { processStartTime } from '../../apps/cli/src/processes/start-time';
import { listenFailure } from '../../apps/cli/src/servers/ports';

/** Below the ports that the launcher picks for its servers, and below those of outgoing connections. */
const range = [10_000, 15_000] as const;
const maxTries = 1000;
const locks = join(tmpdir(), `waypost-test-ports-${process.getuid?.()}`);

/**
 * The first of `count` consecutive free ports. Seconds may pass before something listens there, and tests kill and
 * restart servers, so the ports stay reserved against every other test process for as long as this one lives.
 */
export async function freePort(count = 1): Promise<number> {
  mkdirSync(locks, { recursive: true });
  for (let tries = 0; tries < maxTries; tries++) {
    const first = randomInt(range[0], range[1] - count);
    const ports = Array.from({ length: count }, (_, offset) => first + offset);
    if (!ports.every(reserve)) continue;
    const failures = await Promise.all(ports.map((port) => listenFailure(port)));
    if (!failures.some(Boolean)) return first;
  }
  throw new Error('Found no free port on 127.0.0.1');
}

function reserve(port: number): boolean {
  const lock = join(locks, String(port));
  try {
    // A symbolic link is created together with its content, the owner's pid.
    symlinkSync(String(process.pid), lock);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    if (isStale(lock)) rmSync(lock, { force: true });
    return false;
  }
}

function isStale(lock: string): boolean {
  try {
    return processStartTime(Number(readlinkSync(lock))) === undefined;
  } catch {
    // Another process has just removed it.
    return false;
  }
}
