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
