import 'reflect-metadata';
import { Logger } from '@nestjs/common';
import { readSettings, type Settings, StartupError } from '@waypost/settings';
import { keepTicksFast } from './fast-ticks';
import { JsonLogger, messageOf } from './json-logger';

export interface Closable {
  close(): Promise<void>;
}

const shutdownDeadlineMs = 8000;
const configurationExitCode = 78; // EX_CONFIG: starting again would not help

/**
 * The life of an app's process. A parent with an IPC channel is sent `ready`, and the app stops when that parent is
 * gone, so that nothing outlives a killed launcher.
 */
export function runApp(name: string, start: (settings: Settings) => Promise<Closable>): void {
  keepTicksFast();
  let app: Closable | undefined;
  let stopping = false;

  const stop = (): void => {
    if (stopping) return;
    stopping = true;
    if (!app) process.exit(0);
    setTimeout(() => process.exit(1), shutdownDeadlineMs);
    app.close().then(() => process.exit(0), fail);
  };
  const run = async (): Promise<void> => {
    const settings = readSettings();
    Logger.overrideLogger(new JsonLogger(name, settings.WAYPOST_LOG_LEVEL));
    app = await start(settings);
    if (process.connected) process.send?.('ready');
  };

  process.on('SIGINT', stop).on('SIGTERM', stop).on('disconnect', stop);
  // The reader of a pipe may go first; the app still has requests and clicks to finish.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  run().catch(fail);
}

function fail(error: unknown): never {
  const cause = mendableCause(error);
  console.error(cause ?? (error instanceof Error ? error.stack : error));
  process.exit(cause === undefined ? 1 : configurationExitCode);
}

function mendableCause(error: unknown): string | undefined {
  if (error instanceof StartupError) return error.message;
  const { syscall, code, port } = error as NodeJS.ErrnoException & { port?: number };
  if (syscall !== 'listen' && syscall !== 'bind') return undefined;
  return code === 'EADDRINUSE' ? `Port ${String(port)} is taken by another program` : `Cannot ${messageOf(error)}`;
}
