import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { inProject } from './project.js';

const inputs = ['apps', 'libs', 'nest-cli.json', 'tsconfig.json', 'package-lock.json'];
const record = inProject('dist', 'build-digest');

/** Contents are compared, not times, which a checkout or a copy resets. */
export function isBuilt() {
  return existsSync(record) && readFileSync(record, 'utf8') === buildDigest(sourceDigest());
}

/** @param {string} sources the {@link sourceDigest} of what was built */
export function recordBuild(sources) {
  writeFileSync(record, buildDigest(sources));
}

export function sourceDigest() {
  return digestOf(inputs.flatMap(filesUnder).filter((path) => !path.endsWith('.spec.ts')));
}

/** @param {string} sources */
function buildDigest(sources) {
  return `${sources} ${digestOf(filesUnder('dist/apps'))}\n`;
}

/** @param {string[]} paths */
function digestOf(paths) {
  const hash = createHash('sha256');
  for (const path of paths.sort()) hash.update(`\0${path}\0`).update(readFileSync(inProject(path)));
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
