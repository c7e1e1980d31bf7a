import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runFolder } from './run-folder';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

export function makeScratchFolder(): string {
  return mkdtempSync(join(runFolder() ?? tmpdir(), 'waypost-test-'));
}

export function removeFolder(folder: string): void {
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}

/** The environment without Waypost's settings, so that a developer's settings never point a test at real data. */
export function neutralEnvironment(): NodeJS.ProcessEnv {
  const isSetting = /^(WAYPOST_.*|DATABASE_URL|REDIS_.*|KAFKA_.*)$/;
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !isSetting.test(name)));
}
