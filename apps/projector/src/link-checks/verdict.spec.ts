import { allStated } from '../../../../test/support/stated';
import { pauseOf } from './verdict';

it('rests a host that says 429 for as long as it asks, up to the stated time', () => {
  const [longest, unasked] = allStated("a host's rest after 429") as [number, number];
  const pauses = [longest - 1, longest + 1, undefined].map((retryAfterMs) =>
    pauseOf({ status: 429, error: null, retryAfterMs }),
  );
  expect(pauses).toEqual([longest - 1, longest, unasked]);
});
