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

export interface ChildOptions {
  onLine: (line: string, stream: 'stdout' | 'stderr') => void;
  /** Starts a new process group, so that signals to the parent's group miss it and the parent decides when it stops. */
  ownGroup: boolean;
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
    private readonly options: ChildOptions,
  ) {
    program.beforeStart?.();
    this.process = spawn(program.command, program.args, {
      ...program.options,
      detached: options.ownGroup,
      stdio: program.serverLog ? ['ignore', 'pipe', 'pipe'] : ['ignore', 'pipe', 'pipe', 'ipc'],
    });
    this.ended = this.watchEnd();
    this.ready = Promise.race([this.watchOutput(), this.ended.then(() => false)]);
  }

  get pid(): number | undefined {
    return this.process.pid;
  }

  signal(signal: NodeJS.Signals): void {
    this.process.kill(signal);
  }

  /** Asks the process to stop, and kills it if it has not stopped in time. */
  stop(): Promise<Exit> {
    this.signal(this.program.stopSignal);
    this.signal('SIGCONT');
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
          this.options.onLine(line, name);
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
      if (this.options.ownGroup && this.pid !== undefined) sendSignal(-this.pid, 'SIGKILL');
      else this.signal('SIGKILL');
      this.process.stdout?.destroy();
      this.process.stderr?.destroy();
    }, stopTimeoutMs);
  }
}
