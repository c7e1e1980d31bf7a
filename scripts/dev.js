// `npm run dev`: runs the platform on data of its own, and restarts each app when its source changes. The console is
// also served by Vite, which reloads it in the browser.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, watchFile } from 'node:fs';
import { join, resolve } from 'node:path';
import { makeReady } from './checkout/make-ready.js';
import { inProject } from './checkout/project.js';

await makeReady({ devTools: true });

const dataFolder = resolve(process.env.WAYPOST_DATA_DIR || inProject('.dev-data'));
const platformEnv = {
  WAYPOST_DATA_DIR: dataFolder,
  NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} --enable-source-maps`,
};
const children = [
  run('dist/apps/cli/main.js', ['start'], platformEnv),
  run('node_modules/@nestjs/cli/bin/nest.js', ['build', '--all', '--watch']),
  run('node_modules/vite/bin/vite.js', ['apps/console', '--logLevel', 'info', '--clearScreen', 'false']),
];
for (const app of ['command', 'projector', 'redirect']) {
  watchFile(inProject('dist/apps', app, 'main.js'), { interval: 200, persistent: false }, () => restart(app));
}

const stop = () => children.forEach((child) => child.kill('SIGTERM'));
process.on('SIGINT', stop).on('SIGTERM', stop).on('SIGHUP', stop);
await Promise.race(children.map((child) => once(child, 'exit')));
// The child that ended first says why. One that was told to stop ends without a fault.
if (children.some((child) => !child.killed && child.exitCode && child.exitCode < 128)) process.exitCode = 1;
stop();

/**
 * @param {string} script
 * @param {string[]} args
 * @param {NodeJS.ProcessEnv} [env]
 */
function run(script, args, env) {
  return spawn(process.execPath, [inProject(script), ...args], {
    cwd: inProject(),
    env: { ...process.env, ...env },
    stdio: ['ignore', 'inherit', 'inherit'],
  });
}

/**
 * Stops an app. The launcher then starts it again, from the new bundle.
 *
 * @param {string} app
 */
function restart(app) {
  try {
    process.kill(Number(readFileSync(join(dataFolder, 'run', `${app}.pid`), 'utf8')), 'SIGTERM');
  } catch {
    // The app is not running, so its next start loads the new bundle anyway.
  }
}
