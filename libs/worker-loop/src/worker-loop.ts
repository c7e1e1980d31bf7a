import { Logger } from '@nestjs/common';
import { messageOf } from '@waypost/logging';
import { type IdleBackoff, idleDelay, markActive, onActivity } from './idle-backoff';

const retryMs = 250;

const started = new Set<WorkerLoop>();

/** 1 for each of this process's loops whose last step failed, and 0 for the others. */
export function failingLoops(): Record<string, number> {
  const loops: Record<string, number> = {};
  for (const { name, isFailing } of started) loops[name] ||= Number(isFailing);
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
  private endSleep: (() => void) | undefined;
  private failure: string | undefined;

  constructor(
    readonly name: string,
    private readonly step: () => Promise<boolean>,
    private readonly idleMs: number,
    /** Lets the step run less often while the process has no work. */
    private readonly options: { idleBackoff?: IdleBackoff } = {},
  ) {
    this.logger = new Logger(name);
  }

  get isFailing(): boolean {
    return this.failure !== undefined;
  }

  start(): void {
    started.add(this);
    this.running ??= this.run();
  }

  wake(): void {
    markActive();
    this.woken = true;
    if (this.failure === undefined) this.endSleep?.();
  }

  async stop(): Promise<void> {
    this.stopped = true;
    started.delete(this);
    this.endSleep?.();
    await this.running;
  }

  private async run(): Promise<void> {
    while (!this.stopped) {
      const sleepMs = await this.attempt();
      if (sleepMs > 0) await this.sleep(sleepMs);
    }
  }

  private async attempt(): Promise<number> {
    this.woken = false;
    try {
      const more = await this.step();
      if (this.failure !== undefined) this.logger.log('Running again');
      this.failure = undefined;
      if (!more) return this.idleMs;
      markActive();
      return 0;
    } catch (error) {
      const failure = messageOf(error);
      if (failure !== this.failure) this.logger.error(`Held up: ${failure}`);
      this.failure = failure;
      return retryMs;
    }
  }

  private async sleep(ms: number): Promise<void> {
    if (this.stopped || (this.woken && this.failure === undefined)) return;
    const { idleBackoff } = this.options;
    const backoffMs = idleBackoff && this.failure === undefined ? idleDelay(ms, idleBackoff) : undefined;
    const removeListener = backoffMs === undefined ? undefined : onActivity(() => this.endSleep?.());
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.endSleep = resolve;
      timer = setTimeout(resolve, backoffMs ?? ms);
    });
    clearTimeout(timer);
    removeListener?.();
  }
}
