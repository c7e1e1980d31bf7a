import { chmodSync, existsSync, lstatSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { StartupError } from '@waypost/settings';
import envPaths from 'env-paths';

/**
 * Returns the cache's folder of that name, and calls `fill` to create it if it is missing. The folder appears
 * atomically, so launchers may race for it.
 */
export async function cached(name: string, fill: (folder: string) => Promise<void>): Promise<string> {
  const folder = join(cacheFolder(), name);
  if (existsSync(folder)) return folder;
  const temporary = mkdtempSync(`${folder}.new-`);
  try {
    await fill(temporary);
    chmodSync(temporary, 0o755);
    renameSync(temporary, folder);
  } catch (error) {
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(temporary, { recursive: true, force: true });
  }
  return folder;
}

// Root's cache lies outside its home, because PostgreSQL runs from there as another user.
function cacheFolder(): string {
  const uid = process.getuid?.();
  const usual = uid === 0 ? '/var/cache/waypost' : envPaths('waypost', { suffix: '' }).cache;
  const candidates = [usual, join(tmpdir(), `waypost-cache-${String(uid)}`)];
  const folder = candidates.find((path) => ensureOwnFolder(path, uid));
  if (folder === undefined) throw new StartupError(`Cannot keep a cache in ${candidates.join(' or ')}`);
  return folder;
}

// Programs are run from here, so a folder that another user owns is refused.
function ensureOwnFolder(path: string, uid: number | undefined): boolean {
  try {
    mkdirSync(path, { recursive: true, mode: 0o755 });
    if (lstatSync(path).uid !== uid) return false;
    chmodSync(path, 0o755);
    return true;
  } catch {
    return false;
  }
}
