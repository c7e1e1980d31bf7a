import { Logger } from '@nestjs/common';
import { type Dozes, dozingRest, stir, whenStirred } from './dozing';
import { messageOf } from './json-logger';

const retryMs = 250;

const started = new Set<WorkerLoop>();

/** 1 for each of this process's loops whose last step failed, and 0 for the others. */
export function heldUpLoops(): Record<string, number> {
  const loops: Record<string, number> = {};
  for (const { name, heldUp } of started) loops[name] ||= Number(heldUp);
  return loops;
}

/**
 * Runs a step over and over: at once while it reports more work, otherwise when woken or after `idleMs`. A failing
 * step is tried again for as long as it takes, and each new cause is logged once.
 */
export class WorkerLoop {
  private readonly logger: Logger;
  private running: Promise<void> | undefined;
  private stopped = false;
  private woken = false;
  private endRest: (() => void) | undefined;
  private failure: string | undefined;

  constructor(
    readonly name: string,
    private readonly step: () => Promise<boolean>,
    private readonly idleMs: number,
    /** For a step that can come less often while the process has no work. */
    private readonly options: { dozes?: Dozes } = {},
  ) {
    this.logger = new Logger(name);
  }

  get heldUp(): boolean {
    return this.failure !== undefined;
  }

  start(): void {
    started.add(this);
    this.running ??= this.run();
  }

  wake(): void {
    stir();
    this.woken = true;
    if (this.failure === undefined) this.endRest?.();
  }

  async stop(): Promise<void> {
    this.stopped = true;
    started.delete(this);
    this.endRest?.();
    await this.running;
  }

  private async run(): Promise<void> {
    while (!this.stopped) {
      const restMs = await this.attempt();
      if (restMs > 0) await this.rest(restMs);
    }
  }

  private async attempt(): Promise<number> {
    this.woken = false;
    try {
      const more = await this.step();
      if (this.failure !== undefined) this.logger.log('Running again');
      this.failure = undefined;
      if (!more) return this.idleMs;
      stir();
      return 0;
    } catch (error) {
      const failure = messageOf(error);
      if (failure !== this.failure) this.logger.error(`Held up: ${failure}`);
      this.failure = failure;
      return retryMs;
    }
  }

  private async rest(ms: number): Promise<void> {
    if (this.stopped || (this.woken && this.failure === undefined)) return;
    const { dozes } = this.options;
    const dozingMs = dozes && this.failure === undefined ? dozingRest(ms, dozes) : undefined;
    const stopDozing = dozingMs === undefined ? undefined : whenStirred(() => this.endRest?.());
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.endRest = resolve;
      timer = setTimeout(resolve, dozingMs ?? ms);
    });
    clearTimeout(timer);
    stopDozing?.();
  }
}
