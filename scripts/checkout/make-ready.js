import { existsSync } from 'node:fs';
import { isBuilt, parts } from './build-state.js';
import { withCheckoutLock } from './checkout-lock.js';
import { isInstalled } from './install-state.js';
import { inProject } from './project.js';
import { runStep } from './run-step.js';

/**
 * Installs the packages and builds the apps, if either is out of date.
 *
 * @param {{ devTools: boolean }} needs
 */
export async function makeReady({ devTools }) {
  refuseOldNode();
  // An installed package comes built, and without its sources.
  if (!existsSync(inProject('nest-cli.json'))) return;
  // A checkout that is ready takes no lock, so it may be read-only.
  if (!isReady(devTools)) await withCheckoutLock(() => installAndBuild(devTools));
}

/** @param {boolean} devTools */
function isReady(devTools) {
  try {
    return isInstalled({ devTools }) && parts.every(isBuilt);
  } catch {
    // Another process is replacing the files. Any lasting fault shows again under the lock.
    return false;
  }
}

/** @param {boolean} devTools */
async function installAndBuild(devTools) {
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
      // `npm pack --dry-run` hands its flag down to this step.
      '--dry-run=false',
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
