import { setImmediate as nextTurn } from 'node:timers/promises';
import { withPriority, yieldToEventLoop } from './time-slices';
import { waitForBatch } from './wait-for-batch';

afterEach(() => jest.restoreAllMocks());

async function turns(count: number) {
  for (let turn = 0; turn < count; turn++) await nextTurn();
}

it('lets long work go on beside priority work that never ends, and then leaves it its share of the time', async () => {
  const clock = jest.spyOn(performance, 'now').mockReturnValue(0);
  const order: string[] = [];
  let end!: () => void;
  const urgent = withPriority(new Promise<void>((resolve) => (end = resolve)));
  const waited = yieldToEventLoop().then(() => order.push('waited'));
  await turns(2);
  order.push('others');
  clock.mockReturnValue(50);
  await waited;
  await Promise.all([yieldToEventLoop().then(() => order.push('went on')), turns(2).then(() => order.push('later'))]);
  expect(order).toEqual(['others', 'waited', 'went on', 'later']);
  end();
  await urgent;
});

it.each([
  ['nothing further comes', [1, 1], 2],
  ['there is enough', [1, 5, 10, 15], 3],
  ['it has waited for eight turns', [1, 2, 3, 4, 5, 6, 7, 8, 9], 8],
])('waits for a batch until %s', async (_until, sizes, expected) => {
  let turn = 0;
  const count = () => turn++ < sizes.length && setImmediate(count);
  setImmediate(count);
  await waitForBatch(() => sizes[turn - 1]!, 10);
  expect(turn).toBe(expected);
});
