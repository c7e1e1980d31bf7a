import { projectorLimits } from '../limits';
import { withShutdownTimeout } from './shutdown-timeout';

beforeAll(() => jest.useFakeTimers());

it('lets a shutdown go on, without an error, once work has hung for too long', async () => {
  const done = jest.fn();
  void withShutdownTimeout(new Promise(() => undefined)).then(done);
  await jest.advanceTimersByTimeAsync(projectorLimits.shutdownTimeoutMs - 1);
  expect(done).not.toHaveBeenCalled();
  await jest.advanceTimersByTimeAsync(1);
  expect(done).toHaveBeenCalled();
});
