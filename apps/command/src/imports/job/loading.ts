import { setImmediate as nextTurn } from 'node:timers/promises';
import { DomainError } from '@waypost/domain';
import { ConcurrencyConflict } from '@waypost/event-store';
import { continuesRow, type ImportRecord } from '@waypost/import-formats';
import type { ImportDomains } from './import-domains';
import type { ImportRun } from './import-run';

/** What a loader works with. */
export interface Loading {
  run: ImportRun;
  records: AsyncIterable<ImportRecord>;
  domains: ImportDomains;
  /** Waits until a position of the log is live. */
  live: (position: number) => Promise<void>;
}

const batchRecords = 2000;
const batchCharacters = 2_000_000;
const maxAttempts = 20;
const sliceMs = 5;
let nextBreath = 0;

/** The records after the first `done`. Other writers wait while a batch is stored, so long rows make short batches. */
export async function* batchesOf(
  records: AsyncIterable<ImportRecord> | Iterable<ImportRecord>,
  done: number,
): AsyncGenerator<ImportRecord[]> {
  let batch: ImportRecord[] = [];
  let [seen, characters] = [0, 0];
  for await (const record of records) {
    if (seen++ < done) continue;
    const full = batch.length >= batchRecords || characters >= batchCharacters;
    // A note stays with the whole of its row, whose fate it shares.
    if (full && !continuesRow(record)) {
      yield batch;
      [batch, characters] = [[], 0];
    }
    batch.push(record);
    characters += lengthOf(record);
  }
  if (batch.length > 0) yield batch;
}

/** The characters of all the texts in a value. */
function lengthOf(value: unknown): number {
  if (typeof value !== 'object' || value === null) return typeof value === 'string' ? value.length : 0;
  let sum = 0;
  for (const name in value) sum += lengthOf(value[name as keyof object]);
  return sum;
}

/** Lets other requests in now and then. Await it for each record. */
export function breathe(stopping: AbortSignal): Promise<void> | undefined {
  if (performance.now() < nextBreath) return undefined;
  stopping.throwIfAborted();
  return nextTurn().then(() => void (nextBreath = performance.now() + sliceMs));
}

/** Decides again for as long as other writers change what the decision rested on. */
export async function untilCurrent(domains: ImportDomains, attempt: () => Promise<void>): Promise<void> {
  for (let attempts = 0; attempts < maxAttempts; attempts++) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof ConcurrencyConflict)) throw error;
      await domains.refresh();
    }
  }
  throw new DomainError('unavailable', 'Other writers kept changing the same things. Import the file again to go on.');
}

export function tooManyRows(limit: number, kind: string): DomainError {
  return new DomainError('too-large', `A file of ${kind} must have at most ${limit} rows. Import it in parts.`);
}
