import 'reflect-metadata';
import { once } from 'node:events';
import { Logger } from '@nestjs/common';
import { Jobs } from '@waypost/jobs';
import { connectRedis, waitForFirstAttempt } from '@waypost/redis';
import { readSettings } from '@waypost/settings';
import { enqueueDueJobs } from '../../libs/jobs/src/due-jobs';
import { jobLimits } from '../../libs/jobs/src/limits';
import { eventually } from '../support/eventually';
import { startRedis, type TestServer } from '../support/servers';

let server: TestServer;
let logged: unknown[];
let closers: (() => Promise<void>)[] = [];

beforeAll(async () => (server = await startRedis()));
afterAll(() => server.stop());
beforeEach(() => {
  logged = [];
  const log = (message: unknown) => logged.push(message);
  Logger.overrideLogger({ log, warn: log, error: log });
});
afterEach(async () => {
  await Promise.all(closers.map((close) => close()));
  closers = [];
  await server.process.start();
});

async function open() {
  const settings = readSettings({ REDIS_URL: server.url });
  const redis = await waitForFirstAttempt(connectRedis(settings, 'test'));
  const jobs = new Jobs(settings, redis);
  closers.push(() => jobs.onModuleDestroy().then(() => redis.disconnect()));
  return { jobs, redis };
}

it('runs a job, retries it, and keeps nothing of it', async () => {
  const { jobs, redis } = await open();
  const queue = jobs.queue<string>('retried', { attempts: 2 });
  const seen: string[] = [];
  jobs.work(queue, 1, ({ data }) => (seen.push(data) === 1 ? Promise.reject(new Error('once')) : Promise.resolve()));
  jobs.onApplicationBootstrap();
  await queue.addBulk([{ name: 'job', data: 'a', opts: { jobId: 'first' } }]);
  await eventually(async () => expect([seen, await queue.getJob('first')]).toEqual([['a', 'a'], undefined]));
  expect(await redis.keys('*retried*')).toContain('waypost:{jobs-retried}:retried:id');
});

it('hands a job that a shutdown interrupts to the next worker, without using up an attempt', async () => {
  const [first, second] = [(await open()).jobs, (await open()).jobs];
  const queue = first.queue('interrupted');
  const attempts: number[] = [];
  first.work(queue, 1, async (job, stopping) => {
    attempts.push(job.attemptsMade);
    await once(stopping, 'abort');
    stopping.throwIfAborted();
  });
  first.onApplicationBootstrap();
  await queue.add('job', {});
  await eventually(() => expect(attempts).toEqual([0]));
  await first.onModuleDestroy();

  second.work(second.queue('interrupted'), 1, (job) => Promise.resolve(void attempts.push(job.attemptsMade)));
  second.onApplicationBootstrap();
  await eventually(() => expect(attempts).toEqual([0, 0]));
});

it('starts without Redis, says so once, and restores a schedule whenever Redis has lost it', async () => {
  await server.process.kill('SIGKILL');
  const { jobs, redis } = await open();
  const task = jest.fn().mockResolvedValue(undefined);
  jobs.schedule('daily', { every: 86_400_000 }, task);
  const queue = jobs.queue('refused');
  jobs.onApplicationBootstrap();
  await expect(queue.add('job', {})).rejects.toThrow();

  await server.process.start();
  await eventually(() => expect(task).toHaveBeenCalledTimes(1));
  expect(logged).toEqual([expect.stringContaining('Cannot reach Redis'), 'Redis is back']);
  await queue.add('job', {});
  await redis.flushall();
  await eventually(() => expect(task).toHaveBeenCalledTimes(2));
});

it('stops while Redis is away', async () => {
  const { jobs } = await open();
  const task = jest.fn().mockResolvedValue(undefined);
  jobs.schedule('often', { every: 100 }, task);
  jobs.onApplicationBootstrap();
  await eventually(() => expect(task.mock.calls.length).toBeGreaterThan(2));
  await server.process.kill('SIGKILL');
  await expect(jobs.onModuleDestroy()).resolves.toBeUndefined();
});

it('feeds a queue a bounded portion at a time, until no work is due', async () => {
  const { jobs } = await open();
  const due = new Set([...Array(700).keys()]);
  const queue = jobs.queue('fed');
  let longest = 0;
  jobs.poll<number>('fed', {
    concurrency: 10,
    due: (limit) => Promise.resolve([...due].slice(0, limit).map((data) => ({ id: `job-${data}`, data }))),
    run: async ({ data }) => {
      longest = Math.max(await queue.getWaitingCount(), longest);
      due.delete(data);
    },
  });
  jobs.onApplicationBootstrap();
  await eventually(() => expect(due.size).toBe(0));
  expect(longest).toBeLessThanOrEqual(200);
});

it('fills an empty queue with the stated number of jobs, and adds none while any waits', async () => {
  const queue = (await open()).jobs.queue('filled');
  let made = 0;
  const endless = (limit: number) =>
    Promise.resolve(Array.from({ length: limit }, () => ({ id: `job-${++made}`, data: 0 })));
  for (let round = 0; round < 2; round++) await enqueueDueJobs(queue, endless);
  expect(await queue.getWaitingCount()).toBe(jobLimits.enqueuedAtOnce);
});

it('keeps the latest of the failed jobs, for the stated time', async () => {
  const { failedJobsKept: count, failedJobRetentionMs: ms } = jobLimits;
  const { jobs, redis } = await open();
  const queue = jobs.queue('failing');
  jobs.work(queue, 1, () => Promise.reject(new Error('always')));
  jobs.onApplicationBootstrap();
  const failed = queue.toKey('failed');
  const keptAfterOneMore = async () => {
    const job = await queue.add('job', {});
    await eventually(async () => expect(await job.isFailed()).toBe(true));
    return redis.zrange(failed, 0, -1);
  };
  await redis.zadd(failed, Date.now() - ms - 1000, 'old', Date.now() - ms + 600_000, 'young');
  expect(await keptAfterOneMore()).toEqual(['young', '1']);
  await redis.zadd(failed, ...[...Array(count - 3).keys()].flatMap((n) => [Date.now() - 1000, `filler${n}`]));
  expect(await keptAfterOneMore()).toContain('young');
  const kept = await keptAfterOneMore();
  expect([kept.length, kept.includes('young')]).toEqual([count, false]);
});
