import { type ChildProcess, spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import type { Program } from '../../apps/cli/src/processes/program';
import { runFolder, trackProcess } from './run-folder';

const maxLogLines = 5000;
const startTimeoutMs = 60_000;
/** Longer than the eight seconds that an app gives itself. */
const stopTimeoutMs = 12_000;

export type Controllable = Pick<TestProcess, 'pid' | 'logs' | 'start' | 'kill' | 'stop'>;

export interface Exit {
  code: number | null;
  description: string;
}

interface Run {
  child: ChildProcess;
  /** True once the process can serve, and false if it ended first. */
  ready: Promise<boolean>;
  ended: Promise<Exit>;
}

/** A process that runs only when a test starts it. Nothing restarts it. */
export class TestProcess {
  private run: Run | undefined;
  private readonly lines: string[] = [];

  constructor(private readonly program: Program) {}

  get pid(): number | undefined {
    return this.run?.child.pid;
  }

  /** The last lines of all its runs. */
  get logs(): string {
    return this.lines.join('\n');
  }

  clearLogs(): void {
    this.lines.length = 0;
  }

  /** Starts the process unless it is running, and waits until it is ready. `env` applies to this run only. */
  async start(env: NodeJS.ProcessEnv = {}): Promise<void> {
    const { child, ready, ended } = (this.run ??= this.spawn(env));
    if (await killAfter(startTimeoutMs, child, ready)) return;
    const { description } = await ended;
    throw new Error(`${this.program.name} did not start (${description}):\n${this.lines.slice(-30).join('\n')}`);
  }

  /** Waits for the exit, unless the signal only pauses or resumes the process. */
  async kill(signal: NodeJS.Signals): Promise<Exit | undefined> {
    if (!this.run) return undefined;
    const { child, ended } = this.run;
    // PostgreSQL takes SIGTERM to mean "stop once every client has left", and the apps never leave.
    child.kill(signal === 'SIGTERM' ? this.program.stopSignal : signal);
    if (signal === 'SIGSTOP' || signal === 'SIGCONT') return undefined;
    child.kill('SIGCONT');
    return killAfter(stopTimeoutMs, child, ended);
  }

  async stop(): Promise<void> {
    await this.kill('SIGTERM');
  }

  private spawn(env: NodeJS.ProcessEnv): Run {
    const { command, args, options, serverLog, beforeStart } = this.program;
    beforeStart?.();
    const child = spawn(command, args, {
      ...options,
      env: { ...options.env, ...env },
      stdio: serverLog ? ['ignore', 'pipe', 'pipe'] : ['ignore', 'pipe', 'pipe', 'ipc'],
    });
    const output = [child.stdout, child.stderr] as Socket[];
    trackProcess(child.pid);
    // A shared platform outlives its spec files, and must not keep the Jest worker from exiting.
    if (runFolder()) for (const handle of [child, child.channel, ...output]) handle?.unref();

    // Forked workers inherit the pipes, so `close` comes only when the last of them has released its ports and files.
    const ended = new Promise<Exit>((resolve) => {
      let failure: string | undefined;
      child.on('error', (error) => (failure = error.message));
      child.on('close', (code, signal) => {
        this.run = undefined;
        resolve({ code, description: failure ?? signal ?? `exit code ${code}` });
      });
    });
    const ready = new Promise<boolean>((resolve) => {
      child.on('message', (message) => message === 'ready' && resolve(true));
      child.on('close', () => resolve(false));
      for (const input of output) {
        createInterface({ input }).on('line', (line) => {
          if (line !== '' && this.lines.push(line) > maxLogLines) this.lines.shift();
          if (serverLog?.ready.test(line)) resolve(true);
        });
      }
    });
    return { child, ready, ended };
  }
}

function killAfter<T>(timeoutMs: number, child: ChildProcess, awaited: Promise<T>): Promise<T> {
  const timer = setTimeout(() => {
    child.kill('SIGKILL');
    for (const pipe of [child.stdout, child.stderr]) pipe?.destroy();
  }, timeoutMs);
  return awaited.finally(() => clearTimeout(timer));
}
