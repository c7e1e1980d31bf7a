import { setTimeout as sleep } from 'node:timers/promises';
import { StartupError } from '@waypost/settings';
import { Child, type Exit } from '../processes/child';
import type { Program } from '../processes/program';
import { exitCodes } from '../terminal/failure';
import { printError, printStatus, showAppLine } from './output';
import type { PidFiles } from './pid-files';

const firstDelayMs = 100;
const maxDelayMs = 10_000;
/** A run this long resets the back-off. */
const stableAfterMs = 10_000;
/** A server's first start is retried, because the workers of a crashed one may still hold its files. */
const maxServerStartAttempts = 5;
const maxStartupLines = 30;

/** Keeps one program running, with exponential back-off between restarts. */
export class SupervisedProcess {
  /** Settles when the program will not be run again. Rejects if it never got ready, or reported a bad setting. */
  readonly finished: Promise<void>;
  /** Settles when the program is first ready. Rejects as `finished` does. */
  readonly started: Promise<void>;
  private readonly stopping = new AbortController();
  private child: Child | undefined;
  private wasReady = false;
  private serving = false;
  /** What this run wrote while it was starting, held back in case it is the cause of a failure. */
  private startupLines: string[] = [];

  constructor(
    private readonly program: Program,
    private readonly pidFiles?: PidFiles,
  ) {
    let onReady = (): void => undefined;
    const ready = new Promise<void>((resolve) => (onReady = resolve));
    this.finished = this.keepRunning(onReady);
    this.started = Promise.race([ready, this.finished]);
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    const exit = await this.child?.stop();
    if (exit && exit.code !== 0 && this.serving) printError(`${this.program.name} stopped with ${exit.description}`);
    await this.finished.catch(() => undefined);
  }

  private async keepRunning(onReady: () => void): Promise<void> {
    let crashes = 0;
    while (!this.isStopping()) {
      const began = performance.now();
      const exit = await this.runOnce(onReady).catch((error: unknown) => ({ code: null, description: String(error) }));
      if (this.isStopping()) return;
      crashes = performance.now() - began > stableAfterMs ? 1 : crashes + 1;
      this.throwIfFatal(exit, crashes);
      const delayMs = Math.min(maxDelayMs, firstDelayMs * 2 ** (crashes - 1));
      if (this.wasReady) {
        const cause = [exit.description, this.failureOutput()].filter(Boolean).join(': ');
        printError(`${this.program.name} ended (${cause}); starting it again in ${delayMs / 1000} s`);
      }
      await sleep(delayMs, undefined, { signal: this.stopping.signal }).catch(() => undefined);
    }
  }

  private async runOnce(onReady: () => void): Promise<Exit> {
    const { name } = this.program;
    this.serving = false;
    this.startupLines = [];
    const child = new Child(this.program, (line, stream) => this.handleLine(line, stream));
    this.child = child;
    this.recordPid(child.pid);
    if (await child.ready) {
      if (!this.program.serverLog) for (const line of this.startupLines) printError(`${name}: ${line}`);
      if (this.wasReady) printStatus(`${name} is running again`);
      this.startupLines = [];
      this.serving = this.wasReady = true;
      onReady();
    }
    const exit = await child.ended;
    this.child = undefined;
    this.recordPid(undefined);
    return exit;
  }

  // A running process must stay supervised even if a full disk prevents writing its pid file.
  private recordPid(pid: number | undefined): void {
    try {
      if (pid === undefined) this.pidFiles?.remove(this.program.name);
      else this.pidFiles?.write(this.program.name, pid);
    } catch (error) {
      printError(`Cannot keep the pid file of ${this.program.name}: ${(error as Error).message}`);
    }
  }

  private throwIfFatal(exit: Exit, crashes: number): void {
    const { name, serverLog } = this.program;
    if (exit.code === exitCodes.settings) throw new StartupError(this.startupLines.at(-1) ?? `${name} gave up`);
    if (this.wasReady || (serverLog && crashes < maxServerStartAttempts)) return;
    const failure = `${name} did not start (${exit.description})`;
    throw new StartupError(
      serverLog ? `${failure}: ${this.failureOutput()}` : [failure, ...this.startupLines].join('\n'),
    );
  }

  private failureOutput(): string {
    const { serverLog } = this.program;
    if (!serverLog) return this.startupLines.join('\n');
    return this.startupLines.findLast((line) => serverLog.warning.test(line)) ?? this.startupLines.at(-1) ?? '';
  }

  private handleLine(line: string, stream: 'stdout' | 'stderr'): void {
    const { name, serverLog } = this.program;
    if (!serverLog && stream === 'stdout') {
      showAppLine(name, line);
    } else if (!this.serving) {
      if (this.startupLines.push(line) > maxStartupLines) this.startupLines.shift();
    } else if (!serverLog || (serverLog.warning.test(line) && !this.isStopping())) {
      printError(`${name}: ${line}`);
    }
  }

  private isStopping(): boolean {
    return this.stopping.signal.aborted;
  }
}
