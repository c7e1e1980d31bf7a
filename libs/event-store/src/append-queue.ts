import { type Database, isOutage } from '@waypost/database';
import { type Recorded, DomainError } from '@waypost/domain';
import type { Append } from './append';
import { commitAtOnce } from './commit-at-once';
import { commitGroup } from './commit-group';

const largestGroup = 1000;
const longestQueue = 20_000;

interface Waiting {
  append: Append;
  resolve: (events: Recorded[]) => void;
  reject: (error: unknown) => void;
}

/** Commits are serial, so whatever arrives during one commit shares the next. */
export class AppendQueue {
  private readonly waiting: Waiting[] = [];
  private draining = false;

  constructor(private readonly database: Database) {}

  add(append: Append): Promise<Recorded[]> {
    if (this.waiting.length >= longestQueue) {
      return Promise.reject(
        new DomainError('unavailable', 'Too many commands are waiting to be stored.', { retryAfter: 1 }),
      );
    }
    return new Promise((resolve, reject) => {
      this.waiting.push({ append, resolve, reject });
      if (this.draining) return;
      this.draining = true;
      setImmediate(() => void this.drain());
    });
  }

  private async drain(): Promise<void> {
    while (this.waiting.length > 0) await this.commit(this.waiting.splice(0, largestGroup));
    this.draining = false;
  }

  private async commit(group: Waiting[]): Promise<void> {
    try {
      const appends = group.map(({ append }) => append);
      const results = (await commitAtOnce(this.database, appends)) ?? (await commitGroup(this.database, appends));
      group.forEach(({ resolve, reject }, index) => {
        const result = results[index];
        if (Array.isArray(result)) resolve(result);
        else reject(result);
      });
    } catch (error) {
      if (group.length === 1 || isOutage(error)) {
        for (const { reject } of group) reject(error);
        return;
      }
      // The database turned down something in the group. Halving finds it, and lets the rest through.
      await this.commit(group.slice(0, group.length >> 1));
      await this.commit(group.slice(group.length >> 1));
    }
  }
}
