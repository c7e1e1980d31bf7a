import { makeReady } from './checkout/make-ready.js';
import { runStep } from './checkout/run-step.js';

await makeReady({ devTools: true });
await runStep(process.execPath, ['--import', 'tsx', 'test/bench/run.ts', ...process.argv.slice(2)], {
  interactive: true,
});
