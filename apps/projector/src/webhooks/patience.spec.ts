import { allStated, stated } from '../../../../test/support/stated';
import { isHopeless, restMs, retryDelayMs } from './patience';

const hour = 3_600_000;
const delays = Array.from({ length: 10 }, (_, index) => retryDelayMs(index + 1)!);

it('retries soon at first, and gives up after the eleventh failure', () => {
  expect(delays[0]).toBeLessThan(2000);
  expect(delays[9]).toBeGreaterThanOrEqual(24 * hour);
  expect(retryDelayMs(11, 5000)).toBeUndefined();
});

it('pauses a dead endpoint before its first delivery is given up', () => {
  const forMs = delays.slice(0, -1).reduce((sum, delay) => sum + delay);
  expect(isHopeless({ failures: 10, forMs })).toBe(true);
});

it('pauses neither for a burst of failures nor for two that lie far apart', () => {
  expect(isHopeless({ failures: 5000, forMs: 23 * hour })).toBe(false);
  expect(isHopeless({ failures: 2, forMs: 100 * hour })).toBe(false);
});

it('heeds Retry-After up to an hour', () => {
  expect([retryDelayMs(1, 90_000), retryDelayMs(1, Infinity)]).toEqual([90_000, hour]);
  expect(restMs({ failures: 1, forMs: 0 }, Infinity)).toBe(hour);
});

it('probes a dead endpoint between every second and every minute', () => {
  expect(restMs({ failures: 19, forMs: hour })).toBe(0);
  expect([0, 50_000, hour].map((forMs) => restMs({ failures: 20, forMs }))).toEqual([1000, 5000, 60_000]);
});

it('waits as long as the manual says before each further attempt, and up to a tenth longer', () => {
  const [attempts, ...waits] = allStated('attempts at a delivery');
  const delaysAt = (chance: number) => {
    const random = jest.spyOn(Math, 'random').mockReturnValue(chance);
    const all = Array.from({ length: attempts! }, (_, index) => retryDelayMs(index + 1));
    random.mockRestore();
    return all;
  };
  expect(delaysAt(0)).toEqual([...waits, undefined]);
  expect(delaysAt(1)).toEqual([...waits.map((ms) => expect.closeTo(1.1 * ms)), undefined]);
});

it('pauses at just the stated time and number of failures', () => {
  const [forMs, failures] = [stated('failure before a pause'), stated('failure before a pause', 1)];
  const streaks = [
    { forMs, failures },
    { forMs: forMs - 1, failures },
    { forMs, failures: failures - 1 },
  ];
  expect(streaks.map(isHopeless)).toEqual([true, false, false]);
});
