import { mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { StartupError } from '@waypost/settings';
import { runTool } from '../processes/run-tool';
import { accessTo } from './postgres-access';

/** Runs initdb in a temporary folder and renames it, so that an interrupted first start leaves no partial database. */
export async function createCluster(folder: string, binaries: string, url: URL): Promise<void> {
  removeTemporaryFolders(folder);
  const temporary = mkdtempSync(`${folder}.new-`);
  try {
    const { path, options } = accessTo(temporary);
    const args = [
      `--pgdata=${path}`,
      `--username=${url.username}`,
      '--pwfile=/dev/stdin',
      '--auth=scram-sha-256',
      '--encoding=UTF8',
      // The built-in provider sorts alike on every system, so an upgrade of the C library cannot spoil an index.
      '--locale-provider=builtin',
      '--builtin-locale=C.UTF-8',
      '--locale=C',
      `--lc-ctype=${await characterLocale()}`,
    ];
    // The password goes through a pipe, to keep it out of arguments and files. A shell makes the pipe, because Node's
    // are sockets, which /dev/stdin cannot open.
    await runTool('/bin/sh', ['-c', 'echo "$PASSWORD" | "$0" "$@"', join(binaries, 'initdb'), ...args], {
      ...options,
      env: { ...options.env, PASSWORD: url.password },
    }).catch((error: unknown) => {
      throw new StartupError(`Cannot create the database: ${(error as Error).message}`);
    });
    renameSync(temporary, folder);
  } finally {
    removeTemporaryFolders(folder);
  }
}

// pg_trgm asks the C library what a letter is, and under the C locale only ASCII has any.
async function characterLocale(): Promise<string> {
  const installed = (await runTool('locale', ['-a']).catch(() => '')).split('\n');
  const choices = [/^C\.utf-?8$/i, /^en_US\.utf-?8$/i, /\.utf-?8$/i];
  return choices.flatMap((choice) => installed.filter((name) => choice.test(name)))[0] ?? 'C';
}

function removeTemporaryFolders(folder: string): void {
  const names = readdirSync(dirname(folder)).filter((name) => name.startsWith(`${basename(folder)}.new-`));
  for (const name of names) rmSync(join(dirname(folder), name), { recursive: true, force: true, maxRetries: 5 });
}
