import { withProbeTimeout } from './probe-timeout';

beforeAll(() => jest.useFakeTimers());

it('times out on a read that hangs, and starts no other until that one has ended', async () => {
  const answers: ((value: string) => void)[] = [];
  const probe = withProbeTimeout(() => new Promise<string>((answer) => answers.push(answer)));
  const first = probe().catch(String);
  await jest.advanceTimersByTimeAsync(2000);
  expect(await first).toContain('No answer in time');

  const second = probe();
  answers[0]!('late');
  expect([await second, answers.length]).toEqual(['late', 1]);

  const third = probe();
  await jest.advanceTimersByTimeAsync(0);
  answers[1]!('fresh');
  expect(await third).toBe('fresh');
});
