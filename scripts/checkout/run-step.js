import { spawn } from 'node:child_process';
import { inProject } from './project.js';

/** @type {NodeJS.Signals[]} */
const stopSignals = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/**
 * Runs a command in the project's folder. If it fails, or a signal comes meanwhile, this process ends with it.
 *
 * An interactive command shares the terminal and our process group. Any other gets a group of its own, so that all it
 * started can be stopped at once, and writes to standard error, so that the `waypost` command's output stays clean.
 *
 * @param {string} command
 * @param {string[]} args
 * @param {{ interactive?: boolean, env?: NodeJS.ProcessEnv }} [options]
 * @returns {Promise<void>}
 */
export function runStep(command, args, { interactive = false, env } = {}) {
  let stopped = false;
  const stop = () => {
    if (stopped || child.pid === undefined) return;
    stopped = true;
    // SIGKILL is used because npm would first finish its downloads. Unfinished work counts as stale next time.
    if (interactive) child.kill('SIGTERM');
    else process.kill(-child.pid, 'SIGKILL');
  };
  // The handlers come first. Otherwise a signal just after the spawn would end this process but not the command.
  for (const signal of stopSignals) process.on(signal, stop);
  const child = spawn(command, args, {
    cwd: inProject(),
    env: { ...process.env, ...env },
    detached: !interactive,
    stdio: interactive ? 'inherit' : ['ignore', 2, 2],
  });

  return new Promise((resolve) => {
    child.on('error', (error) => {
      console.error(`Cannot run ${command}: ${error.message}`);
      process.exit(1);
    });
    child.on('exit', (code) => {
      if (stopped) process.exit(interactive ? 1 : 0);
      if (code !== 0) process.exit(code ?? 1);
      for (const signal of stopSignals) process.off(signal, stop);
      resolve();
    });
  });
}
