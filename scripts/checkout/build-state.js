import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { inProject } from './project.js';

/** @typedef {'server' | 'console'} Part */

/** @type {Part[]} */
export const parts = ['server', 'console'];

const sharedInputs = ['libs/client/src', 'tsconfig.json', 'package-lock.json'];
const neverBuilt = /\.(spec|d)\.ts$|^libs\/client\/dist\//;

/**
 * Contents are compared, not times, which a checkout or a copy resets.
 *
 * @param {Part} part
 */
export function isBuilt(part) {
  return existsSync(recordOf(part)) && readFileSync(recordOf(part), 'utf8') === buildDigest(part, sourceDigest(part));
}

/**
 * @param {Part} part
 * @param {string} sources the {@link sourceDigest} of what was built
 */
export function recordBuild(part, sources) {
  writeFileSync(recordOf(part), buildDigest(part, sources));
}

/** @param {Part} part */
export function sourceDigest(part) {
  const own = filesOf(part, ['apps', 'libs', 'nest-cli.json', 'scripts/rspack.config.cjs']);
  const inputs = new Set([...own, ...sharedInputs.flatMap(filesUnder)]);
  return digestOf([...inputs].filter((path) => !neverBuilt.test(path)));
}

/** @param {Part} part */
function recordOf(part) {
  return inProject('dist', `${part}-digest`);
}

/**
 * @param {Part} part
 * @param {string} sources
 */
function buildDigest(part, sources) {
  // Sizes show a build that is half done or partly deleted. Reading the bundles would slow every command.
  const sizeOf = (/** @type {string} */ path) => String(statSync(path).size);
  return `${sources} ${digestOf(filesOf(part, ['dist/apps']), sizeOf)}\n`;
}

/**
 * @param {Part} part
 * @param {string[]} roots
 */
function filesOf(part, roots) {
  return roots.flatMap(filesUnder).filter((path) => /^(dist\/)?apps\/console\//.test(path) === (part === 'console'));
}

/**
 * @param {string[]} paths
 * @param {(path: string) => string | Buffer} [read]
 */
function digestOf(paths, read = readFileSync) {
  const hash = createHash('sha256');
  for (const path of paths.sort()) hash.update(`\0${path}\0`).update(read(inProject(path)));
  return hash.digest('hex');
}

/**
 * @param {string} path a folder, or a file, which stands for itself
 * @returns {string[]}
 */
function filesUnder(path) {
  const stats = statSync(inProject(path), { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats ? [path] : [];
  return readdirSync(inProject(path))
    .filter((name) => !name.startsWith('.') && name !== 'node_modules')
    .flatMap((name) => filesUnder(`${path}/${name}`));
}
