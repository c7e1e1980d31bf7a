// Builds libs/client/dist for `npm pack`, or with --clean only removes it. The apps bundle the client from its source.
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inProject } from './checkout/project.js';
import { runStep } from './checkout/run-step.js';

const dist = inProject('libs/client/dist');
rmSync(dist, { recursive: true, force: true });

if (!process.argv.includes('--clean')) {
  await runStep(process.execPath, [
    inProject('node_modules/typescript/bin/tsc'),
    '-p',
    'libs/client/tsconfig.pack.json',
  ]);
  cpSync(inProject('libs/client/src/generated'), join(dist, 'generated'), { recursive: true });
  // The source leaves out file extensions, as the rest of the repository does, but Node needs them.
  for (const name of readdirSync(dist, { recursive: true, encoding: 'utf8' }).filter((name) => /\.[jt]s$/.test(name))) {
    const file = join(dist, name);
    writeFileSync(file, readFileSync(file, 'utf8').replace(/( from '\.[^']+)'/g, "$1.js'"));
  }
}
