import {
  deliveryAfter,
  type DeliveryAttempt,
  endpointCooldownMs,
  endpointHealthAfter,
  maxConcurrentDeliveries,
  pauseReasonAfter,
} from './webhook-delivery';

const [minute, hour] = [60_000, 3_600_000];
const now = new Date('2030-01-01T00:00:00Z');
const success: DeliveryAttempt = { status: 204, error: null };
const failure = (status: number | null = 500, retryAfterMs?: number) => ({ status, error: 'failed', retryAfterMs });
const failing = (failures: number, forMs: number) => ({ failures, failingSince: new Date(now.getTime() - forMs) });
const retryDelays = (random: number) =>
  Array.from({ length: 10 }, (_, failures) => deliveryAfter(failures, failure(), random).retryDelayMs!);

describe('a delivery', () => {
  it('is finished by a success, and skipped if nothing was left to send', () => {
    expect(deliveryAfter(3, success, 0)).toEqual({ state: 'delivered', failures: 3 });
    expect(deliveryAfter(3, undefined, 0)).toEqual({ state: 'skipped', failures: 3 });
  });

  it('is retried after a second at first, after a day at last, and fails with its eleventh attempt', () => {
    expect(deliveryAfter(0, failure(null), 0)).toEqual({ state: 'pending', failures: 1, retryDelayMs: 1000 });
    expect(deliveryAfter(9, failure(), 0)).toEqual({ state: 'pending', failures: 10, retryDelayMs: 24 * hour });
    expect(deliveryAfter(10, failure(429, 5000), 0)).toEqual({ state: 'failed', failures: 11 });
  });

  it('waits up to a tenth longer at random', () => {
    expect(retryDelays(1)).toEqual(retryDelays(0).map((ms) => expect.closeTo(1.1 * ms)));
  });

  it('waits for the Retry-After of a 429 or 503, up to an hour', () => {
    const attempts = [failure(429, 90_000), failure(503, Infinity), failure(429, 1), failure(500, 90_000)];
    expect(attempts.map((attempt) => deliveryAfter(0, attempt, 0).retryDelayMs)).toEqual([90_000, hour, 1000, 1000]);
  });
});

describe('an endpoint', () => {
  it('counts its failures from the first, until one attempt succeeds', () => {
    const healthy = { failures: 0, failingSince: null };
    expect(endpointHealthAfter(healthy, [], now)).toEqual(healthy);
    expect(endpointHealthAfter(healthy, [failure(), failure()], now)).toEqual(failing(2, 0));
    expect(endpointHealthAfter(failing(2, hour), [failure()], now)).toEqual(failing(3, hour));
    expect(endpointHealthAfter(failing(2, hour), [failure(), success], now)).toEqual(healthy);
  });

  it('gets one request at a time after 20 failures, between a second and a minute apart', () => {
    expect([19, 20].map(maxConcurrentDeliveries)).toEqual([8, 1]);
    const healths = [failing(19, hour), failing(20, 0), failing(20, 50_000), failing(20, hour)];
    expect(healths.map((health) => endpointCooldownMs(health, [failure()], now))).toEqual([0, 1000, 5000, minute]);
  });

  it('is left alone for the longest Retry-After that it sent, up to an hour', () => {
    expect(endpointCooldownMs(failing(2, 0), [failure(429, 2000), failure(503, 7000)], now)).toBe(7000);
    expect(endpointCooldownMs(failing(1, 0), [failure(429, Infinity)], now)).toBe(hour);
  });
});

describe('a webhook', () => {
  it('is paused at once by a 410', () => {
    expect(pauseReasonAfter(undefined, [success, failure(410)], now)).toBe('gone');
  });

  it('is paused after five failures over a day, but not by a burst or by a few that lie far apart', () => {
    const healths = [failing(5, 24 * hour), failing(5000, 24 * hour - 1), failing(4, 100 * hour), undefined];
    const reasons = healths.map((health) => pauseReasonAfter(health, [failure()], now));
    expect(reasons).toEqual(['failing', undefined, undefined, undefined]);
  });

  it('is paused before the first delivery to a dead endpoint makes its last attempt', () => {
    const untilTenthAttempt = retryDelays(0)
      .slice(0, -1)
      .reduce((sum, ms) => sum + ms);
    expect(pauseReasonAfter(failing(10, untilTenthAttempt), [failure()], now)).toBe('failing');
  });
});
