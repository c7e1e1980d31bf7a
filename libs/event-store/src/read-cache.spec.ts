import type { Recorded } from '@waypost/domain';
import { ReadCache } from './read-cache';

function setUp(head: number) {
  const log = { head, fetched: [] as number[] };
  const reads = new ReadCache((position, limit) => {
    log.fetched.push(position);
    const length = Math.max(0, Math.min(limit, log.head - position));
    const events = Array.from({ length }, (_, index) => ({ position: position + index + 1 }) as Recorded);
    return Promise.resolve({ events, bytes: length });
  });
  const after = async (position: number) => (await reads.after(position, 4)).map((event) => event.position);
  return { log, after };
}

it('fetches a batch once for all readers, and joins batches for one that is behind', async () => {
  const { log, after } = setUp(1);
  expect(await after(0)).toEqual([1]);
  log.head = 3;
  expect([await after(1), await after(0), await after(2)]).toEqual([[2, 3], [1, 2, 3], [3]]);
  expect(log.fetched).toEqual([0, 1]);
});

it('reads ahead in a backlog', async () => {
  const { log, after } = setUp(6);
  expect(await after(0)).toEqual([1, 2, 3, 4]);
  expect(log.fetched).toEqual([0, 4]);
  expect(await after(4)).toEqual([5, 6]);
  expect(log.fetched).toEqual([0, 4]);
});

it('does not take the end of the log from a read that began earlier', async () => {
  const { log, after } = setUp(0);
  const early = after(0);
  await Promise.resolve();
  log.head = 1;
  expect([await after(0), await early]).toEqual([[1], []]);
});
