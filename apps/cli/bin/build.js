import { existsSync } from 'node:fs';
import { isBuilt, recordBuild, sourceDigest } from './bootstrap/build-state.js';
import { inProject } from './bootstrap/project.js';
import { runStep } from './bootstrap/run-step.js';

const nest = inProject('node_modules/@nestjs/cli/bin/nest.js');

// As npm's `prepare` step this also follows `npm ci --omit=dev`, which leaves nothing to build with.
if (!process.argv.includes('--if-needed') || (existsSync(nest) && !isBuilt())) {
  // Taken first, so that a file saved during the build makes the build stale.
  const sources = sourceDigest();
  await runStep(process.execPath, [nest, 'build', '--all'], { interactive: true });
  recordBuild(sources);
}
