import { setImmediate as nextTurn } from 'node:timers/promises';
import { BatchLoader } from './batch-loader';

it('reads each key once a turn, and lets nobody join a read that has begun', async () => {
  const answers: ((value: string) => void)[] = [];
  const loader = BatchLoader.ofSingleReads(() => new Promise<string>((answer) => answers.push(answer)));
  const early = [loader.load('a'), loader.load('b'), loader.load('a')];
  await nextTurn();
  const late = loader.load('a');
  await nextTurn();
  answers.forEach((answer, index) => answer(`read ${index}`));
  expect(await Promise.all([...early, late])).toEqual(['read 0', 'read 1', 'read 0', 'read 2']);
});

it('splits a batch at its maximum size, and fails only the key whose read failed', async () => {
  const calls: (readonly string[])[] = [];
  const read = (keys: readonly string[]) => {
    calls.push(keys);
    return Promise.resolve(keys.map((key) => (key === 'b' ? new Error('unreadable') : key.toUpperCase())));
  };
  const loader = new BatchLoader(read, { maxSize: 2 });
  const results = await Promise.all(['a', 'b', 'c'].map((key) => loader.load(key).catch(String)));
  expect(results).toEqual(['A', 'Error: unreadable', 'C']);
  expect(calls).toEqual([['a', 'b'], ['c']]);
});
