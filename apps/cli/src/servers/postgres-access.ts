import { lchownSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { StartupError } from '@waypost/settings';
import type { Program } from '../processes/program';

const nobody = 65_534;

export interface FolderAccess {
  /** The folder's path as the spawned program must spell it. */
  path: string;
  options: Program['options'];
}

/**
 * How to spawn a PostgreSQL program that works in `folder`.
 *
 * PostgreSQL refuses to run as root, and no other user can pass through root's home. So root enters the folder before
 * it gives up its rights, and the program names the folder `/proc/self/cwd`, which leads there without the parents.
 */
export function accessTo(folder: string): FolderAccess {
  // The environment is not inherited, so no PG* variable affects the server and it sees none of our secrets.
  const options = { cwd: folder, env: { LC_ALL: 'C' } };
  if (process.getuid?.() !== 0) return { path: folder, options };
  if (process.platform !== 'linux') {
    throw new StartupError('On this system the embedded PostgreSQL cannot run as root: start as an ordinary user');
  }
  if (statSync(folder).uid === 0) chownToNobody(folder);
  const { uid, gid } = statSync(folder);
  return { path: '/proc/self/cwd', options: { ...options, uid, gid } };
}

/** Who runs PostgreSQL in a new data folder, if that is not the present user. */
export function serverUser(): { uid: number; gid: number } | undefined {
  return process.getuid?.() === 0 ? { uid: nobody, gid: nobody } : undefined;
}

// The folder itself comes last, so that an interrupted run is repeated.
function chownToNobody(folder: string): void {
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    lchownSync(join(folder, name), nobody, nobody);
  }
  lchownSync(folder, nobody, nobody);
}
