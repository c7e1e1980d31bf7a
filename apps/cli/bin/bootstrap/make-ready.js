import { existsSync } from 'node:fs';
import { isBuilt, parts } from './build-state.js';
import { isInstalled } from './install-state.js';
import { inProject } from './project.js';
import { runStep } from './run-step.js';

/**
 * Installs and builds a checkout, as far as either is stale.
 *
 * @param {{ devTools: boolean }} needs
 */
export async function makeReady({ devTools }) {
  refuseOldNode();
  // An installed package comes built, and without its sources.
  if (!existsSync(inProject('nest-cli.json'))) return;
  const built = parts.every(isBuilt);
  if (!isInstalled({ devTools: devTools || !built })) {
    console.error('Installing packages');
    // --include=dev, because NODE_ENV=production would leave out the compiler. No package's install script is needed.
    await runStep('npm', [
      'ci',
      '--loglevel=error',
      '--include=dev',
      '--include=optional',
      '--ignore-scripts',
      '--no-audit',
      '--prefer-offline',
    ]);
  }
  if (!built) {
    console.error('Building');
    await runStep('npm', ['run', '--silent', 'build', '--', '--if-needed']);
  }
}

function refuseOldNode() {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  if (major > 20 || (major === 20 && minor >= 19)) return;
  console.error(`Waypost needs Node 20.19 or later, and this is ${process.versions.node}`);
  process.exit(1);
}
