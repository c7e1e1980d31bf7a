import { type Database, isOutage } from '@waypost/database';
import { DomainError } from '@waypost/domain';
import type { Append } from './append';
import { commit, type Outcome } from './commit';
import { eventStoreLimits } from './limits';

const maxGroupSize = 1000;

interface QueuedAppend {
  append: Append;
  resolve: (outcome: Outcome | undefined) => void;
  reject: (error: unknown) => void;
}

/** Group commit: commits are serial, so the appends that arrive during one commit share the next. */
export class AppendQueue {
  private readonly queued: QueuedAppend[] = [];
  private draining = false;

  constructor(private readonly database: Database) {}

  async add(append: Append): Promise<Outcome | undefined> {
    if (this.queued.length >= eventStoreLimits.queuedAppends) {
      throw new DomainError('unavailable', 'Too many commands are waiting to be stored.', { retryAfter: 1 });
    }
    return new Promise((resolve, reject) => {
      this.queued.push({ append, resolve, reject });
      if (this.draining) return;
      this.draining = true;
      setImmediate(() => void this.drain());
    });
  }

  private async drain(): Promise<void> {
    while (this.queued.length > 0) await this.commitGroup(this.queued.splice(0, maxGroupSize));
    this.draining = false;
  }

  private async commitGroup(group: QueuedAppend[]): Promise<void> {
    try {
      const appends = group.map(({ append }) => append);
      const outcomes = await commit(this.database, appends);
      group.forEach(({ resolve }, index) => resolve(outcomes[index]));
    } catch (error) {
      if (group.length === 1 || isOutage(error)) {
        for (const { reject } of group) reject(error);
        return;
      }
      // PostgreSQL rejected a value in the group. Bisecting finds its append and lets the others through.
      await this.commitGroup(group.slice(0, group.length >> 1));
      await this.commitGroup(group.slice(group.length >> 1));
    }
  }
}
