// Writes the console's types of the API. They are not committed, and `npm run check` writes them anew: never stale.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { inProject } from './checkout/project.js';
import { runStep } from './checkout/run-step.js';

await runStep(process.execPath, [inProject('scripts/build.js'), 'server', '--if-needed']);
const document = inProject('dist/openapi.json');
const command = inProject('dist/apps/command/main.js');
writeFileSync(document, execFileSync(process.execPath, [command, '--openapi'], { maxBuffer: Infinity }));
await runStep(process.execPath, [
  inProject('node_modules/openapi-typescript/bin/cli.js'),
  document,
  '--default-non-nullable=false',
  '--output',
  'apps/console/src/api/schema.d.ts',
]);
