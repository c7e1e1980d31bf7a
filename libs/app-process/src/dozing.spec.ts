import { dozingRest, stir } from './dozing';
import { WorkerLoop } from './worker-loop';

afterEach(() => {
  jest.restoreAllMocks();
  jest.useRealTimers();
});

const at = (now: number) => jest.spyOn(performance, 'now').mockReturnValue(now);

it('slows polls down and lines them up in a quiet process, until there is work again', () => {
  at(100_000);
  stir();
  at(110_000);
  expect(dozingRest(1000, 'lightly')).toBeUndefined();
  at(121_000);
  const rests = [dozingRest(1000, 'lightly'), dozingRest(500, 'lightly'), dozingRest(1000, 'deeply')];
  expect(rests).toEqual([3000, 1000, 19_000]);
  at(123_999);
  expect(dozingRest(1000, 'lightly')).toBe(4001);
  stir();
  expect(dozingRest(1000, 'deeply')).toBeUndefined();
});

it('rouses a dozing loop when the process has work, and leaves one alone that merely rests', async () => {
  jest.useFakeTimers({ doNotFake: ['performance'] });
  at(100_000);
  stir();
  at(121_000);
  const step = jest.fn(() => Promise.resolve(false));
  const loop = new WorkerLoop('Dozer', step, 1000, { dozes: 'deeply' });
  loop.start();
  await jest.advanceTimersByTimeAsync(5000);
  expect(step).toHaveBeenCalledTimes(1);
  for (let stirs = 0; stirs < 3; stirs++) {
    stir();
    await jest.advanceTimersByTimeAsync(0);
  }
  expect(step).toHaveBeenCalledTimes(2);
  await loop.stop();
});
