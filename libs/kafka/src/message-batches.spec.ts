import { batchMessages } from './message-batches';

const maxBytes = 1000;
/** A message that counts as this many bytes, with its key and the allowance for its framing. */
const message = (bytes: number) => ({ key: 'k', value: 'x'.repeat(bytes - 129), headers: {}, shorten: () => 'ref' });
const batches = (...sizes: number[]) => [...batchMessages(sizes.map(message), maxBytes)];

it('fills a batch to the last byte, and begins another for one more', () => {
  expect([batches(maxBytes - 200, 200).length, batches(maxBytes - 200, 201).length]).toEqual([1, 2]);
});

it('shortens only a message that is larger than a batch', () => {
  expect(batches(maxBytes, maxBytes + 1).map(([sent]) => sent!.value === 'ref')).toEqual([false, true]);
});
