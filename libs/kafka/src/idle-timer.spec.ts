import RequestQueue from 'kafkajs/src/network/requestQueue/index.js';
import { patchIdleTimer } from './idle-timer';

beforeAll(() => {
  jest.useFakeTimers();
  patchIdleTimer();
});

const makeQueue = () => new RequestQueue({ requestTimeout: 1000, logger: { debug: () => undefined } });

it('keeps no timer while no request waits', () => {
  makeQueue().checkPendingRequests();
  expect(jest.getTimerCount()).toBe(0);
});

it('still sends a request that the broker made wait', () => {
  const [queue, sendRequest] = [makeQueue(), jest.fn()];
  queue.maybeThrottle(500);
  queue.push({ entry: { correlationId: 1 }, expectResponse: true, sendRequest });
  expect(sendRequest).not.toHaveBeenCalled();
  jest.advanceTimersByTime(500);
  expect(sendRequest).toHaveBeenCalledTimes(1);
  expect(jest.getTimerCount()).toBe(0);
});
