import type { Program } from '../processes/program';
import { printError } from './output';
import type { PidFiles } from './pid-files';
import { stopOrder } from './stop-order';
import { SupervisedProcess } from './supervised-process';

/** The processes of one launcher. Every wait here fails as soon as `stopRequest` is aborted. */
export class Supervisor {
  private readonly processes = new Map<string, SupervisedProcess>();
  private readonly interrupted: Promise<never>;

  constructor(
    private readonly stopRequest: AbortSignal,
    private readonly pidFiles?: PidFiles,
  ) {
    this.interrupted = new Promise((_, reject) => {
      stopRequest.addEventListener('abort', () => reject(stopRequest.reason as Error));
    });
    this.interrupted.catch(() => undefined);
  }

  /** Waits until the program is ready. */
  async start(program: Program): Promise<void> {
    this.stopRequest.throwIfAborted();
    const supervised = new SupervisedProcess(program, this.pidFiles);
    this.processes.set(program.name, supervised);
    await Promise.race([supervised.started, this.interrupted]);
  }

  /** Waits for `work`, unless a process gives up first. */
  async whileAllRun(work: Promise<void>): Promise<void> {
    await Promise.race([work, this.interrupted, ...[...this.processes.values()].map(({ finished }) => finished)]);
  }

  /** Waits until every process has given up. One that gives up does not stop the others, so redirects go on. */
  async whileAnyRuns(): Promise<void> {
    const ends = [...this.processes].map(([name, { finished }]) =>
      finished.catch((error: unknown) => printError(`${name} will not be started again: ${(error as Error).message}`)),
    );
    await Promise.race([Promise.all(ends), this.interrupted]);
  }

  async stop(): Promise<void> {
    for (const names of stopOrder) await Promise.all(names.map(async (name) => this.processes.get(name)?.stop()));
  }
}
