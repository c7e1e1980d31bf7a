import { makeReady } from './checkout/make-ready.js';
import { inProject } from './checkout/project.js';
import { runStep } from './checkout/run-step.js';

await makeReady({ devTools: true });
const args = process.argv.slice(2);
const config = args.includes('--config') ? [] : ['--config', 'test/jest.config.js'];
const jest = [inProject('node_modules/jest/bin/jest.js'), ...config, ...args];
await runStep(process.execPath, jest, { interactive: true, env: { NODE_ENV: 'test' } });
