import DataLoader from 'dataloader';
import { waitForBatch } from './wait-for-batch';

export interface BatchOptions {
  /** Further keys go into another call. */
  maxSize?: number;
  /** While a batch is smaller than this and still growing, it waits a few more turns of the event loop. */
  preferredSize?: number;
}

/**
 * Reads the keys that are asked for in one turn of the event loop with one call, each key once. It is not a cache: a
 * caller never joins a call that has already begun, so an answer is never older than its question.
 */
export class BatchLoader<Value> {
  private readonly loader: DataLoader<string, Value>;

  /** `read` returns a value or an error for each key, in the order of the keys. */
  constructor(
    read: (keys: readonly string[]) => Promise<(Value | Error)[]>,
    { maxSize, preferredSize = 0 }: BatchOptions = {},
  ) {
    const pending = new Map<string, Promise<Value>>();
    const dispatch = (keys: readonly string[]): Promise<(Value | Error)[]> => {
      pending.clear();
      return read(keys);
    };
    this.loader = new DataLoader(dispatch, {
      cacheMap: pending,
      maxBatchSize: maxSize,
      batchScheduleFn: (start) => void waitForBatch(() => pending.size, preferredSize).then(start),
    });
  }

  /** For a source that reads one key at a time. Callers that ask for the same key still share a read. */
  static ofSingleReads<Value>(read: (key: string) => Promise<Value>): BatchLoader<Value> {
    return new BatchLoader((keys) => Promise.all(keys.map((key) => read(key))), { maxSize: 1 });
  }

  /** A source with only one thing to read needs no key. */
  load(key = ''): Promise<Value> {
    return this.loader.load(key);
  }
}
