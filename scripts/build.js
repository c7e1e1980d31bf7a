import { existsSync } from 'node:fs';
import { isBuilt, parts, recordBuild, sourceDigest } from './checkout/build-state.js';
import { inProject } from './checkout/project.js';
import { runStep } from './checkout/run-step.js';

const builders = {
  server: { tool: inProject('node_modules/@nestjs/cli/bin/nest.js'), args: ['build', '--all'], env: {} },
  console: {
    tool: inProject('node_modules/vite/bin/vite.js'),
    args: ['build', 'apps/console'],
    // Under any other NODE_ENV, Vite would bundle React's development build.
    env: { NODE_ENV: 'production' },
  },
};

const named = parts.filter((part) => process.argv.includes(part));

for (const part of named.length > 0 ? named : parts) {
  const { tool, args, env } = builders[part];
  // As npm's `prepare` step this also follows `npm ci --omit=dev`, which leaves nothing to build with.
  if (process.argv.includes('--if-needed') && (!existsSync(tool) || isBuilt(part))) continue;
  // The digest is taken first, so that a file saved during the build makes the build stale.
  const sources = sourceDigest(part);
  await runStep(process.execPath, [tool, ...args], { interactive: true, env });
  recordBuild(part, sources);
}
