import pLimit, { type LimitFunction } from 'p-limit';

/** Runs the work for one key in the order it arrives, and the work for different keys side by side. */
export class KeyedMutex {
  private readonly locks = new Map<string, { limit: LimitFunction; users: number }>();

  async run<Result>(key: string, work: () => Promise<Result>): Promise<Result> {
    const lock = this.locks.get(key) ?? { limit: pLimit(1), users: 0 };
    this.locks.set(key, lock);
    lock.users++;
    try {
      return await lock.limit(work);
    } finally {
      if (--lock.users === 0) this.locks.delete(key);
    }
  }
}
