import { setTimeout as sleep } from 'node:timers/promises';
import { DomainError } from '@waypost/domain';
import { ConcurrencyConflict } from './append';

const maxAttempts = 20;
const backoffStepMs = 5;

/** Repeats `attempt`, which must read and decide again, while it meets concurrency conflicts. `detail` explains giving up. */
export async function retryOnConflict<Result>(
  attempt: (isRetry: boolean) => Promise<Result>,
  detail = 'Other writers kept changing the same thing. Nothing was stored.',
): Promise<Result> {
  for (let attempts = 1; attempts <= maxAttempts; attempts++) {
    try {
      return await attempt(attempts > 1);
    } catch (error) {
      if (!(error instanceof ConcurrencyConflict)) throw error;
      await sleep(Math.random() * backoffStepMs * attempts);
    }
  }
  throw new DomainError('unavailable', detail, { retryAfter: 1 });
}
