import { executionAsyncResource } from 'node:async_hooks';

const held: object[] = [];

/**
 * Holds one of `process.nextTick`'s task objects for good. If a full garbage collection finds none alive, V8 drops their
 * shape, and every later tick takes a slow path. `node:http` makes about ten ticks for each request.
 */
export function keepTicksFast(): void {
  process.nextTick(() => held.push(executionAsyncResource()));
}
