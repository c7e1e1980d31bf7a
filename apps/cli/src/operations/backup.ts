import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fsyncSync,
  lstatSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { readSettings, StartupError } from '@waypost/settings';
import { builtApps } from '../launcher/built-apps';
import type { ServerUrls } from '../launcher/with-data-folder';
import { forEachLine } from '../processes/lines';
import { exitCodes, Failure } from '../terminal/failure';
import { note, print } from '../terminal/output';
import { fileSize, ProgressBar } from '../terminal/progress';
import { withServers } from './with-servers';

type Task = 'backup' | 'restore';

/** A line from the command app, which does the work. */
interface Report {
  step?: string;
  share?: number;
  warning?: string;
  done?: string;
  failure?: string;
}

/** Writes to a temporary file and renames it, so that a failure leaves no partial backup and keeps an earlier one. */
export async function backup(file: string, { force = false }): Promise<void> {
  const path = resolve(file);
  const existing = lstatSync(path, { throwIfNoEntry: false });
  if (existing && !existing.isFile()) throw new Failure(`${path} is not a plain file`);
  if (existing && !force) throw new Failure(`${path} exists. Give another name, or --force`);
  if (!existsSync(dirname(path))) throw new Failure(`There is no folder ${dirname(path)}`);
  accessSync(dirname(path), constants.W_OK);
  const temporary = `${path}.${process.pid}.new`;
  try {
    const done = await runTask('backup', temporary);
    renameSync(temporary, path);
    const folder = openSync(dirname(path), 'r');
    fsyncSync(folder);
    closeSync(folder);
    print(`${done} to ${path} (${fileSize(statSync(path).size)})`);
  } finally {
    rmSync(temporary, { force: true });
  }
}

export async function restore(file: string): Promise<void> {
  const path = resolve(file);
  if (!existsSync(path)) throw new Failure(`There is no file ${path}`);
  // It is read twice, so it cannot be a pipe.
  if (!statSync(path).isFile()) throw new Failure(`${path} is not a plain file`);
  print(await runTask('restore', path));
}

async function runTask(task: Task, path: string): Promise<string> {
  const interrupt = new AbortController();
  const { signal } = interrupt;
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => interrupt.abort());
  try {
    const options = { settings: readSettings(), create: task === 'restore', signal };
    return await withServers(options, (urls) => runChild(task, path, urls, signal));
  } catch (error) {
    if (signal.aborted) throw new Failure(`The ${task} was interrupted`);
    throw error instanceof StartupError ? new Failure(error.message, exitCodes.settings) : error;
  }
}

async function runChild(task: Task, path: string, urls: ServerUrls, signal: AbortSignal): Promise<string> {
  const child = spawn(process.execPath, [join(builtApps, 'command', 'main.js'), `--${task}`, path], {
    env: { ...process.env, ...urls },
    stdio: ['ignore', 'pipe', 'inherit'],
    signal,
  });
  const bar = new ProgressBar();
  let last: Report = {};
  forEachLine(child.stdout, (line) => {
    last = JSON.parse(line) as Report;
    if (last.step !== undefined) bar.show(last.step, last.share);
    if (last.warning !== undefined) note(`Warning: ${last.warning}`);
  });
  await once(child, 'close').finally(() => bar.end());
  if (last.done === undefined) throw new Failure(last.failure ?? `The ${task} broke off`);
  return last.done;
}
