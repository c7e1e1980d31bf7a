import { withTimeout } from './with-timeout';

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

const never = new Promise<string>(() => undefined);

it('settles as the work does, and leaves no timer behind', async () => {
  expect(await withTimeout(Promise.resolve('done'), 100, () => 'late')).toBe('done');
  await expect(withTimeout(Promise.reject(new Error('failed')), 100, () => 'late')).rejects.toThrow('failed');
  expect(jest.getTimerCount()).toBe(0);
});

it('returns or throws the fallback when the time is up, and not before', async () => {
  const results: string[] = [];
  const fail = () => {
    throw new Error('too slow');
  };
  void withTimeout(never, 100, () => 'late').then((result) => results.push(result));
  void withTimeout(never, 100, fail).catch((error: unknown) => results.push(String(error)));
  await jest.advanceTimersByTimeAsync(99);
  expect(results).toEqual([]);
  await jest.advanceTimersByTimeAsync(1);
  expect(results).toEqual(['late', 'Error: too slow']);
});
