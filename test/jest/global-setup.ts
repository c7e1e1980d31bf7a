import { spawn } from 'node:child_process';
import { chmodSync, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Creates the run's folder, and a watchdog that cleans up if Jest dies before its global teardown. */
export default function globalSetup(): void {
  const folder = mkdtempSync(join(tmpdir(), 'waypost-test-run-'));
  // Root's PostgreSQL and nginx run as another user.
  chmodSync(folder, 0o755);
  process.env.WAYPOST_TEST_RUN_FOLDER = folder;

  // `read` returns when this process ends, however it ends. A process group of its own keeps Ctrl-C from the shell.
  const script = 'read line; [ -d "$2" ] && exec "$0" --import tsx "$1" "$2"';
  spawn('/bin/sh', ['-c', script, process.execPath, join(__dirname, 'watchdog.ts'), folder], {
    cwd: join(__dirname, '..', '..'),
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  }).unref();
}
