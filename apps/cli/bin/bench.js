import { makeReady } from './bootstrap/make-ready.js';
import { runStep } from './bootstrap/run-step.js';

await makeReady({ devTools: true });
await runStep(process.execPath, ['--import', 'tsx', 'test/bench/run.ts', ...process.argv.slice(2)], {
  interactive: true,
});
