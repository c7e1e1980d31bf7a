import { type ChildProcess, spawn } from 'node:child_process';
import { forEachLine } from './lines';
import type { Program } from './program';
import { sendSignal } from './signals';

/** Longer than an app's own shutdown timeout of eight seconds. */
export const stopTimeoutMs = 12_000;

export interface Exit {
  code: number | null;
  description: string;
}

/** One run of a program. */
export class Child {
  /** True once the process can serve; false if it ended first. */
  readonly ready: Promise<boolean>;
  /** Settles once the process has ended, and with it the workers that it forked. */
  readonly ended: Promise<Exit>;
  private readonly process: ChildProcess;
  private killTimer: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(
    private readonly program: Program,
    private readonly onLine: (line: string, stream: 'stdout' | 'stderr') => void,
  ) {
    program.beforeStart?.();
    this.process = spawn(program.command, program.args, {
      ...program.options,
      // In its own process group it gets no signal sent to the launcher's, so the launcher decides when it stops.
      detached: true,
      stdio: program.serverLog ? ['ignore', 'pipe', 'pipe'] : ['ignore', 'pipe', 'pipe', 'ipc'],
    });
    this.ended = this.watchEnd();
    this.ready = Promise.race([this.watchOutput(), this.ended.then(() => false)]);
  }

  get pid(): number | undefined {
    return this.process.pid;
  }

  /** Asks the process to stop, and kills it if it has not stopped in time. */
  stop(): Promise<Exit> {
    this.process.kill(this.program.stopSignal);
    this.process.kill('SIGCONT');
    this.scheduleKill();
    return this.ended;
  }

  private watchOutput(): Promise<true> {
    return new Promise((resolve) => {
      this.process.on('message', (message) => {
        if (message === 'ready') resolve(true);
      });
      for (const name of ['stdout', 'stderr'] as const) {
        const stream = this.process[name];
        if (!stream) continue;
        forEachLine(stream, (line) => {
          this.onLine(line, name);
          if (this.program.serverLog?.ready.test(line)) resolve(true);
        });
      }
    });
  }

  // Workers inherit the output pipes, so `close` comes only when the last of them has released its ports and files.
  private watchEnd(): Promise<Exit> {
    let failure: string | undefined;
    this.process.on('error', (error) => (failure = error.message)).on('exit', () => this.scheduleKill());
    return new Promise((resolve) => {
      this.process.on('close', (code, signal) => {
        this.closed = true;
        clearTimeout(this.killTimer);
        resolve({ code, description: failure ?? signal ?? `exit code ${String(code)}` });
      });
    });
  }

  private scheduleKill(): void {
    if (this.closed) return;
    this.killTimer ??= setTimeout(() => {
      if (this.pid !== undefined) sendSignal(-this.pid, 'SIGKILL');
      this.process.stdout?.destroy();
      this.process.stderr?.destroy();
    }, stopTimeoutMs);
  }
}
