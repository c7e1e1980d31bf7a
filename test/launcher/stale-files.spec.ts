import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeScratchFolder, projectRoot, removeFolder } from '../support/scratch';

const build = `
  const [, entry, path] = process.argv;
  const defaults = { entry, mode: 'none', target: 'node', output: { filename: 'apps/redirect/main.js' } };
  const config = require('./scripts/rspack.config.cjs')(defaults);
  require('@rspack/core')({ ...config, output: { ...config.output, path } }, (error) => {
    if (error) throw error;
  });`;

let dist: string;
beforeEach(() => void (dist = makeScratchFolder()));
afterEach(() => removeFolder(dist));

it("removes what an earlier build left in an app's folder, and nothing of another app", () => {
  const entry = join(dist, 'entry.js');
  writeFileSync(entry, 'console.log(1);');
  for (const app of ['redirect', 'command']) cpSync(entry, join(dist, 'apps', app, '0.main.js'));
  execFileSync(process.execPath, ['--input-type=commonjs', '-e', build, entry, dist], { cwd: projectRoot });
  expect(readdirSync(join(dist, 'apps/redirect')).sort()).toEqual(['main.js', 'main.js.map']);
  expect(readdirSync(join(dist, 'apps/command'))).toEqual(['0.main.js']);
});
