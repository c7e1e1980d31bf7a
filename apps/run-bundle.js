// Built as each app's main.js. It runs the bundle beside it, with the code that V8 compiled at an earlier start.
import { isAscii } from 'node:buffer';
import { createHash } from 'node:crypto';
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { cachedDataVersionTag } from 'node:v8';
import { Script } from 'node:vm';

const folder = import.meta.dirname;
const filename = join(folder, 'bundle.cjs');
// Only a checkout's build makes that folder, so an installed package is never written to.
const cacheFile = join(folder, '..', '..', 'code-cache', `${basename(folder)}-${cachedDataVersionTag()}`);
const sealBytes = 32;

function run() {
  const source = readFileSync(filename);
  const sourceHash = createHash('sha256').update(source);
  // V8 takes a cache on trust: it would run another build's code, and crash on a damaged file.
  const seal = (/** @type {Buffer} */ code) => sourceHash.copy().update(code).digest();
  const cachedData = readCache(seal);
  const script = new Script(source.toString(isAscii(source) ? 'latin1' : 'utf8'), { filename, cachedData });
  /** @type {unknown} */
  const start = script.runInThisContext();
  /** @type {(...args: unknown[]) => void} */ (start)(createRequire(filename), filename, folder);
  if (!cachedData || script.cachedDataRejected) writeCache(script, seal);
}

/** @param {(code: Buffer) => Buffer} seal */
function readCache(seal) {
  try {
    const file = readFileSync(cacheFile);
    const code = file.subarray(sealBytes);
    return seal(code).equals(file.subarray(0, sealBytes)) ? code : undefined;
  } catch {
    return undefined;
  }
}

/**
 * @param {Script} script
 * @param {(code: Buffer) => Buffer} seal
 */
function writeCache(script, seal) {
  const draft = `${cacheFile}.new-${process.pid}`;
  try {
    // Empty at first, to learn that it can be written before the work is done.
    writeFileSync(draft, '');
    const code = script.createCachedData();
    writeFileSync(draft, Buffer.concat([seal(code), code]));
    renameSync(draft, cacheFile);
  } catch {
    // The next start is only slower.
  }
}

run();
