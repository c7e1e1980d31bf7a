import { existsSync, readFileSync } from 'node:fs';
import { inProject } from './project.js';

/** @typedef {{ version?: string, dev?: boolean, optional?: boolean, devOptional?: boolean }} LockedPackage */

/**
 * Whether node_modules holds what the lockfile asks for. npm's own record of what it installed is compared, so an
 * install by hand counts too.
 *
 * @param {{ devTools: boolean }} needs
 */
export function isInstalled({ devTools }) {
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).every(([path, wanted]) => {
    if (path === '' || (wanted.dev && !devTools)) return true;
    const found = installed[path];
    return found ? found.version === wanted.version : wanted.optional === true || wanted.devOptional === true;
  });
}

/**
 * @param {string} lockfile
 * @returns {Record<string, LockedPackage>}
 */
function packagesIn(lockfile) {
  if (!existsSync(inProject(lockfile))) return {};
  /** @type {unknown} */
  const lock = JSON.parse(readFileSync(inProject(lockfile), 'utf8'));
  return /** @type {{ packages: Record<string, LockedPackage> }} */ (lock).packages;
}
