import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeScratchFolder, projectRoot, removeFolder } from '../support/scratch';

let dist: string;
const app = (file: string) => join(dist, 'apps/redirect', file);
const cache = () => join(dist, 'code-cache');
const cacheFile = () => join(cache(), readdirSync(cache())[0]!);
const build = (word: string) => writeFileSync(app('bundle.cjs'), `(function () { process.stdout.write('${word}'); })`);
const run = () => execFileSync(process.execPath, [app('main.js')], { encoding: 'utf8' });

beforeEach(() => {
  dist = makeScratchFolder();
  cpSync(join(projectRoot, 'dist/apps/redirect/main.js'), app('main.js'));
  writeFileSync(join(dist, 'package.json'), '{ "type": "module" }');
});
afterEach(() => removeFolder(dist));

it('keeps compiled code for the next start, but runs neither that of another build nor a damaged file', () => {
  mkdirSync(cache());
  build('old');
  expect(run()).toBe('old');
  const { ino } = statSync(cacheFile());
  expect([run(), statSync(cacheFile()).ino]).toEqual(['old', ino]);

  // Of the same length, which is all that V8 compares.
  build('new');
  expect(run()).toBe('new');

  writeFileSync(cacheFile(), readFileSync(cacheFile(), 'latin1').replace('new', 'bad'), 'latin1');
  expect(readFileSync(cacheFile(), 'latin1')).toContain('bad');
  expect(run()).toBe('new');
});

it('writes nothing into an installed package', () => {
  build('déjà');
  expect(run()).toBe('déjà');
  expect(readdirSync(dist).sort()).toEqual(['apps', 'package.json']);
});
