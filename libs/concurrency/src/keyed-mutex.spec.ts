import { KeyedMutex } from './keyed-mutex';

it('holds back work for a busy key until the work before it has failed, and no work for another key', async () => {
  const mutex = new KeyedMutex();
  const started: string[] = [];
  const note = (name: string) => () => Promise.resolve(started.push(name));
  let fail!: (error: Error) => void;
  const first = mutex.run('a', () => new Promise((_resolve, reject) => (fail = reject)));
  const second = mutex.run('a', note('second'));
  await mutex.run('b', note('other'));
  expect(started).toEqual(['other']);

  fail(new Error('failed'));
  await expect(first).rejects.toThrow('failed');
  await second;
  expect(started).toEqual(['other', 'second']);
});
