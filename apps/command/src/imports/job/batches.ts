import { DomainError } from '@waypost/domain';
import { continuesRow, type ImportRecord } from '@waypost/import-formats';
import { importLimits } from '../limits';

/** Passes the records on, and refuses the file at the first one past `limit`. */
export async function* withRowLimit(
  records: AsyncIterable<ImportRecord> | Iterable<ImportRecord>,
  limit: number,
  kind: 'links' | 'rules',
): AsyncGenerator<ImportRecord> {
  let count = 0;
  for await (const record of records) {
    if (++count > limit) {
      throw new DomainError('too-large', `A file of ${kind} must have at most ${limit} rows. Import it in parts.`);
    }
    yield record;
  }
}

/** Batches the records after the first `done`. Other writers wait while a batch is stored, so long rows make short batches. */
export async function* batchesOf(
  records: AsyncIterable<ImportRecord> | Iterable<ImportRecord>,
  done: number,
): AsyncGenerator<ImportRecord[]> {
  let batch: ImportRecord[] = [];
  let [seen, characters] = [0, 0];
  for await (const record of records) {
    if (seen++ < done) continue;
    const full = batch.length >= importLimits.batchRecords || characters >= importLimits.batchCharacters;
    // A note is dropped if its row is refused, so both must be in the same batch.
    if (full && !continuesRow(record)) {
      yield batch;
      [batch, characters] = [[], 0];
    }
    batch.push(record);
    characters += lengthOf(record);
  }
  if (batch.length > 0) yield batch;
}

/** The total length of all the strings in a value. */
function lengthOf(value: unknown): number {
  if (typeof value !== 'object' || value === null) return typeof value === 'string' ? value.length : 0;
  let sum = 0;
  for (const name in value) sum += lengthOf(value[name as keyof object]);
  return sum;
}
