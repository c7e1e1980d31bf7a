import { makeReady } from './bootstrap/make-ready.js';
import { inProject } from './bootstrap/project.js';
import { runStep } from './bootstrap/run-step.js';

await makeReady({ devTools: true });
const jest = [inProject('node_modules/jest/bin/jest.js'), '--config', 'test/jest.config.js', ...process.argv.slice(2)];
await runStep(process.execPath, jest, { interactive: true, env: { NODE_ENV: 'test' } });
