import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { RedisLease } from './redis-lease';

const renewalMs = 1000;
const patienceMs = 2500;

/** Work that one projector does for all. The turn passes on when that projector stops, freezes or fails at it. */
export class Turn {
  private readonly holder = randomUUID();

  constructor(private readonly lease: RedisLease) {}

  /** Gives false, and does nothing, while it is another's turn. */
  async take(work: () => Promise<boolean>): Promise<boolean> {
    if (!(await this.lease.claim(this.holder))) return false;
    // Two projectors whose work outlasts the lease would otherwise shut each other out for ever.
    const renewal = setInterval(() => void this.lease.claim(this.holder).catch(() => undefined), renewalMs);
    try {
      return await work().finally(() => clearInterval(renewal));
    } catch (error) {
      await this.pass();
      throw error;
    }
  }

  async pass(): Promise<void> {
    await this.lease.resign(this.holder).catch(() => undefined);
  }
}

/** For a shutdown: work that hangs on a silent server is left behind, and the next projector repeats it. */
export async function waitBriefly(work: Promise<unknown>): Promise<void> {
  await Promise.race([work, sleep(patienceMs, undefined, { ref: false })]);
}
