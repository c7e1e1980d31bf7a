import { allStated } from '../../../test/support/stated';
import { sendBytes } from './publisher';
import { sendGroups } from './send-groups';

/** With its key and what is set aside for its framing, it takes so many bytes. */
const message = (bytes: number) => ({ key: 'k', value: 'x'.repeat(bytes - 129), headers: {}, shorten: () => 'ref' });

describe.each([
  ['most', 0],
  ['least', 1],
] as const)('at the %s that a send may take', (bound, nth) => {
  const bytes = allStated('one message, and one send')[nth]!;
  const sends = (...sizes: number[]) => [...sendGroups(sizes.map(message), sendBytes[bound])];

  it('fills a send to the last byte, and begins another for one more', () => {
    expect([sends(bytes - 200, 200).length, sends(bytes - 200, 201).length]).toEqual([1, 2]);
  });

  it('shortens only a message that is larger', () => {
    expect(sends(bytes, bytes + 1).map(([sent]) => sent!.value === 'ref')).toEqual([false, true]);
  });
});
