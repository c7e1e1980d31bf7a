import { idleDelay, markActive } from './idle-backoff';
import { WorkerLoop } from './worker-loop';

afterEach(() => {
  jest.restoreAllMocks();
  jest.useRealTimers();
});

const at = (now: number) => jest.spyOn(performance, 'now').mockReturnValue(now);

it('slows polls down and lines them up in a quiet process, until there is work again', () => {
  at(100_000);
  markActive();
  at(110_000);
  expect(idleDelay(1000, 'short')).toBeUndefined();
  at(121_000);
  const delays = [idleDelay(1000, 'short'), idleDelay(500, 'short'), idleDelay(1000, 'long')];
  expect(delays).toEqual([3000, 1000, 19_000]);
  at(123_999);
  expect(idleDelay(1000, 'short')).toBe(4001);
  markActive();
  expect(idleDelay(1000, 'long')).toBeUndefined();
});

it("ends a loop's idle back-off when the process has work, but not its ordinary interval", async () => {
  jest.useFakeTimers({ doNotFake: ['performance'] });
  at(100_000);
  markActive();
  at(121_000);
  const step = jest.fn(() => Promise.resolve(false));
  const loop = new WorkerLoop('Poller', step, 1000, { idleBackoff: 'long' });
  loop.start();
  await jest.advanceTimersByTimeAsync(5000);
  expect(step).toHaveBeenCalledTimes(1);
  for (let marks = 0; marks < 3; marks++) {
    markActive();
    await jest.advanceTimersByTimeAsync(0);
  }
  expect(step).toHaveBeenCalledTimes(2);
  await loop.stop();
});
