import { setTimeout as sleep } from 'node:timers/promises';
import { StartupError } from '@waypost/settings';
import { Child, type Exit } from '../processes/child';
import type { Program } from '../processes/program';
import { complain, say, showAppLine } from './output';
import type { PidFiles } from './pid-files';

export const configurationExitCode = 78;

const firstDelayMs = 100;
const longestDelayMs = 10_000;
/** After a run this long, the next crash counts as a first one again. */
const steadyMs = 10_000;
/** A server gets several tries at its first start: what is left of a crashed one may still hold its files. */
const serverFirstTries = 5;
const keptLines = 30;

/** Keeps one program running, with a growing pause between crashes. */
export class Supervised {
  /** Settles when the program will not be run again. Fails if it never got ready, or gave a cause to be mended. */
  readonly finished: Promise<void>;
  /** Settles when the program is first ready. Fails as `finished` does. */
  readonly started: Promise<void>;
  private readonly stopping = new AbortController();
  private child: Child | undefined;
  private wasReady = false;
  private serving = false;
  /** What this run wrote while it was starting, held back in case it is the cause of a failure. */
  private heldLines: string[] = [];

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
    if (exit && exit.code !== 0 && this.serving) complain(`${this.program.name} stopped with ${exit.description}`);
    await this.finished.catch(() => undefined);
  }

  private async keepRunning(onReady: () => void): Promise<void> {
    let crashes = 0;
    while (!this.isStopping()) {
      const began = performance.now();
      const exit = await this.runOnce(onReady).catch((error: unknown) => ({ code: null, description: String(error) }));
      if (this.isStopping()) return;
      crashes = performance.now() - began > steadyMs ? 1 : crashes + 1;
      this.giveUpIfHopeless(exit, crashes);
      const delayMs = Math.min(longestDelayMs, firstDelayMs * 2 ** (crashes - 1));
      if (this.wasReady) {
        const cause = [exit.description, this.lastWords()].filter(Boolean).join(': ');
        complain(`${this.program.name} ended (${cause}); starting it again in ${delayMs / 1000} s`);
      }
      await sleep(delayMs, undefined, { signal: this.stopping.signal }).catch(() => undefined);
    }
  }

  private async runOnce(onReady: () => void): Promise<Exit> {
    const { name } = this.program;
    this.serving = false;
    this.heldLines = [];
    const child = new Child(this.program, { ownGroup: true, onLine: (line, stream) => this.take(line, stream) });
    this.child = child;
    this.record(child.pid);
    if (await child.ready) {
      if (!this.program.serverLog) for (const line of this.heldLines) complain(`${name}: ${line}`);
      if (this.wasReady) say(`${name} is running again`);
      this.heldLines = [];
      this.serving = this.wasReady = true;
      onReady();
    }
    const exit = await child.ended;
    this.child = undefined;
    this.record(undefined);
    return exit;
  }

  // A full disk must not cost the supervision of a process that runs.
  private record(pid: number | undefined): void {
    try {
      if (pid === undefined) this.pidFiles?.remove(this.program.name);
      else this.pidFiles?.write(this.program.name, pid);
    } catch (error) {
      complain(`Cannot keep the pid file of ${this.program.name}: ${(error as Error).message}`);
    }
  }

  private giveUpIfHopeless(exit: Exit, crashes: number): void {
    const { name, serverLog } = this.program;
    if (exit.code === configurationExitCode) throw new StartupError(this.heldLines.at(-1) ?? `${name} gave up`);
    if (this.wasReady || (serverLog && crashes < serverFirstTries)) return;
    const failure = `${name} did not start (${exit.description})`;
    throw new StartupError(serverLog ? `${failure}: ${this.lastWords()}` : [failure, ...this.heldLines].join('\n'));
  }

  private lastWords(): string {
    const { serverLog } = this.program;
    if (!serverLog) return this.heldLines.join('\n');
    return this.heldLines.findLast((line) => serverLog.trouble.test(line)) ?? this.heldLines.at(-1) ?? '';
  }

  private take(line: string, stream: 'stdout' | 'stderr'): void {
    const { name, serverLog } = this.program;
    if (!serverLog && stream === 'stdout') {
      showAppLine(name, line);
    } else if (!this.serving) {
      if (this.heldLines.push(line) > keptLines) this.heldLines.shift();
    } else if (!serverLog || (serverLog.trouble.test(line) && !this.isStopping())) {
      complain(`${name}: ${line}`);
    }
  }

  private isStopping(): boolean {
    return this.stopping.signal.aborted;
  }
}
