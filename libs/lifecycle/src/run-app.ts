import 'reflect-metadata';
import { setTimeout as sleep } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import { JsonLogger, messageOf } from '@waypost/logging';
import { enterPhase, registerGauge, serveMetrics } from '@waypost/metrics';
import { type AppName, readSettings, type Settings, StartupError } from '@waypost/settings';
import { failingLoops } from '@waypost/worker-loop';

export interface Closable {
  close(): Promise<void>;
}

const shutdownDeadlineMs = 8000;
const configurationExitCode = 78; // EX_CONFIG: starting again would not help

/**
 * Starts an app and stops it on a signal. A parent with an IPC channel is sent `ready`, and the app stops when that
 * parent is gone, so that nothing outlives a killed launcher.
 */
export function runApp(name: AppName, start: (settings: Settings) => Promise<Closable>): void {
  let app: Closable | undefined;
  let stopping = false;
  let drainMs = 0;

  const stop = (): void => {
    if (stopping) return;
    stopping = true;
    if (!app) process.exit(0);
    enterPhase('stopping');
    setTimeout(() => process.exit(1), drainMs + shutdownDeadlineMs);
    app.close().then(() => process.exit(0), fail);
  };
  const run = async (): Promise<void> => {
    const settings = readSettings();
    Logger.overrideLogger(new JsonLogger(name, settings.WAYPOST_LOG_LEVEL));
    drainMs = settings.WAYPOST_DRAIN_SECONDS * 1000;
    await startMonitoring(name, settings);
    app = await start(settings);
    enterPhase('running');
    if (process.connected) process.send?.('ready');
  };

  process.on('SIGINT', stop).on('SIGTERM', stop).on('disconnect', stop);
  // The reader of the output may exit first, while the app still has requests and clicks to finish.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  run().catch(fail);
}

/** An app keeps serving for a while before it closes its port, so that a load balancer can see it become unready. */
export async function awaitDrain({ WAYPOST_DRAIN_SECONDS: seconds }: Settings): Promise<void> {
  if (seconds > 0) await sleep(seconds * 1000);
}

/** Runs before the app starts, so that the probes answer while the app waits for its servers. */
async function startMonitoring(name: AppName, settings: Settings): Promise<void> {
  const help = '1 while a background task keeps failing. The log has the cause.';
  registerGauge({ name: 'waypost_task_held_up', help, label: 'task', aggregator: 'max' }, failingLoops);
  const port = await serveMetrics(name, settings);
  if (port !== undefined) new Logger('Metrics').log(`Serving /metrics, /healthz and /readyz on port ${port}`);
}

function fail(error: unknown): never {
  const cause = configurationProblem(error);
  console.error(cause ?? (error instanceof Error ? error.stack : error));
  process.exit(cause === undefined ? 1 : configurationExitCode);
}

function configurationProblem(error: unknown): string | undefined {
  if (error instanceof StartupError) return error.message;
  const { syscall, code, port } = error as NodeJS.ErrnoException & { port?: number };
  if (syscall !== 'listen' && syscall !== 'bind') return undefined;
  return code === 'EADDRINUSE' ? `Port ${String(port)} is taken by another program` : `Cannot ${messageOf(error)}`;
}
