import { Readable } from 'node:stream';
import timers from 'node:timers/promises';
import { ClickStream } from '@waypost/click-stream';
import { Database } from '@waypost/database';
import { EventStore } from '@waypost/event-store';
import { Cluster, GroupReader } from '@waypost/kafka';
import { OutboundError } from '@waypost/outbound';
import { hashPassword } from '@waypost/passwords';
import { RouteWriter } from '@waypost/route-store';
import { readSettings } from '@waypost/settings';
import kafkajs from 'kafkajs';
import { sql } from 'kysely';
import pg from 'pg';
import { PasswordAttempts } from '../../apps/command/src/access/sessions/password-attempts';
import { ProvidedLinks } from '../../apps/command/src/providers/provided-links';
import { awaitClicks } from '../../apps/command/src/backup/backup';
import { routesFill } from '../../apps/command/src/backup/restore';
import { beginLocked } from '../../apps/command/src/backup/table-loader';
import { CheckJobs } from '../../apps/projector/src/link-checks/check-jobs';
import { TitleFetcher } from '../../apps/projector/src/titles/title-fetcher';
import { RedisLease } from '../../apps/projector/src/turns/redis-lease';
import { waitBriefly } from '../../apps/projector/src/turns/turn';
import { GuardedLinks } from '../../apps/redirect/src/guards/guarded-links';
import type { Platform } from '../support/platform';
import { allStated, stated } from '../support/stated';

const url = 'http://127.0.0.1/';
const settings = readSettings({});
const { signal } = new AbortController();
const giving = (value?: unknown) => () => Promise.resolve(value);
const silentOutbound = () => ({ request: jest.fn().mockRejectedValue(new OutboundError('timeout')) });

/** Times too long to sit out. Each is read where it is handed to what keeps it, or passed on a mocked clock. */
export function describeWaits(started: () => Platform): void {
  describe('the stated time holds for', () => {
    let database: Database;
    beforeAll(() => void (database = new Database(started().databaseUrl)));
    afterAll(() => database.destroy());
    afterEach(() => jest.restoreAllMocks());

    /** Expects `act` to make `count` keys that live for `ms`, however long it takes itself. */
    async function expectLifetimes(pattern: string, count: number, ms: number, act: () => Promise<unknown>) {
      const { redis } = started();
      const [known, before] = [new Set(await redis.keys(pattern)), Date.now()];
      await act();
      const after = Date.now();
      const made = (await redis.keys(pattern)).filter((key) => !known.has(key));
      expect(made).toHaveLength(count);
      for (const key of made) {
        const begun = (await redis.pexpiretime(key)) - ms;
        expect(begun).toBeGreaterThanOrEqual(before - 1);
        expect(begun).toBeLessThanOrEqual(after + 1);
      }
    }

    it("wrong passwords, a link's and a person's", async () => {
      const [{ redis }, address, ms] = [started(), '192.0.2.222', stated('wrong passwords for one link', 1)];
      const guarded = { route: { id: 'window', passwordHash: await hashPassword('right') } };
      const visit = { method: 'POST', address, request: Readable.from([Buffer.from('password=wrong')]) };
      const post = () => new GuardedLinks(redis).admit(guarded as never, visit as never);
      await expectLifetimes('waypost:attempts:*', 1, ms, post);

      const attempts = new PasswordAttempts(redis, new EventStore(database));
      attempts.onModuleInit();
      const signIn = () => attempts.isRight({ name: 'window', password: 'wrong', address }, undefined);
      // This row has the time in its name.
      expect(allStated(`wrong passwords, in the ${ms / 60_000} minutes`)).not.toEqual([]);
      await expectLifetimes('waypost:attempts:*', 3, ms, signIn);
    });

    it('the fetch of a title', async () => {
      const outbound = silentOutbound();
      await new TitleFetcher(settings, outbound as never, undefined as never).fetch(url, signal);
      expect(outbound.request.mock.lastCall).toMatchObject([{ timeoutMs: stated('fetching a title') }]);
    });

    it('a link check, of which the stated number run at once', async () => {
      const [outbound, feed] = [silentOutbound(), jest.fn()];
      const hosts = { begin: giving(true), end: giving() };
      const checks = { next: giving({ url }), record: giving() };
      feed.mockReturnValue(() => undefined);
      const hasty = { ...settings, WAYPOST_LINK_CHECK_GAP_MS: 0 };
      new CheckJobs(hasty, hosts as never, checks as never, outbound as never, { feed } as never);
      const [, { concurrency, run }] = feed.mock.lastCall;
      await run({ data: 'host' }, signal);
      expect(outbound.request.mock.lastCall).toMatchObject([{ timeoutMs: stated("a link check's request") }]);
      expect(concurrency).toBe(stated('jobs running in each projector', 1));
    });

    it("a provider's answer, and another process that asks for it", async () => {
      const outbound = silentOutbound();
      const store = { secrets: giving(new Map([['t', 'token']])) };
      const domain = { name: 'default', settings: { provider: { type: 'bitly', endpoint: url, tokenId: 't' } } };
      const lockMs = await database.transaction().execute(async (locked) => {
        const within = { transaction: () => ({ execute: (work: (given: unknown) => unknown) => work(locked) }) };
        const links = new ProvidedLinks(
          within as never,
          store as never,
          { load: giving({}) } as never,
          outbound as never,
        );
        jest.spyOn(links['logger'], 'warn').mockReturnValue();
        await links.get(domain as never, url, {} as never);
        return (await sql`select setting::int as ms from pg_settings where name = 'lock_timeout'`.execute(locked)).rows;
      });
      expect(outbound.request.mock.lastCall).toMatchObject([{ timeoutMs: stated("a provider's answer") }]);
      expect(lockMs).toEqual([{ ms: stated('wait for another process') }]);
    });

    it("a projector's lease", async () => {
      const { redis } = started();
      const before = Date.now();
      await new RedisLease(redis, 'a-lease').claim('holder');
      const [ends, after] = [await redis.pexpiretime('a-lease'), Date.now()];
      const ms = stated('until another projector publishes');
      // A key that a stalled test finds gone must have had its time.
      expect(ends < 0 ? after : ends).toBeGreaterThanOrEqual(before + ms - 1);
      expect(ends).toBeLessThanOrEqual(after + ms + 1);
    });

    it("a Kafka broker, and a member of the statistics' group", async () => {
      const consumer = jest.fn(() => {
        throw new Error('asked');
      });
      const client = jest.spyOn(kafkajs, 'Kafka').mockImplementation(() => ({ consumer }) as never);
      const cluster = new Cluster(settings);
      const [connectionTimeout, requestTimeout] = allStated('waiting for a broker');
      expect(client.mock.lastCall).toMatchObject([{ connectionTimeout, requestTimeout }]);
      jest.spyOn(cluster, 'createIfMissing').mockResolvedValue();
      await expect(new GroupReader(cluster, { groupId: 'g' } as never)['join']()).rejects.toThrow('asked');
      expect(consumer.mock.lastCall).toMatchObject([{ sessionTimeout: stated('until the statistics give') }]);
    });

    it('work that hangs at a shutdown', async () => {
      const sleep = jest.spyOn(timers, 'setTimeout').mockResolvedValue(undefined);
      await waitBriefly(new Promise(() => undefined));
      expect(sleep.mock.lastCall?.[0]).toBe(stated('waiting for a broker', 2));
    });

    it('a backup that waits for clicks', async () => {
      const warnsAfter = async (ms: number) => {
        const [begun, warn] = [Date.now(), jest.fn()];
        const clock = jest.spyOn(Date, 'now').mockReturnValue(begun);
        const oldest = jest.fn(giving([])).mockImplementationOnce(() => {
          clock.mockReturnValue(begun + ms);
          return Promise.resolve([{ entryId: '1-0' }]);
        });
        jest.spyOn(ClickStream, 'inUse').mockResolvedValue([{ oldest } as never]);
        await awaitClicks({ redis: started().redis, progress: jest.fn(), warn } as never);
        return warn.mock.calls.length;
      };
      const most = stated("a backup's wait");
      expect([await warnsAfter(most), await warnsAfter(most + 1)]).toEqual([0, 1]);
    });

    it('a restore that waits for locks, and for the routes', async () => {
      const [forLocks, forRoutes] = allStated("a restore's wait") as [number, number];
      let waited = 0;
      const query = (text: string) => {
        const ms = /lock_timeout = '(\d+)ms'/.exec(text)?.[1];
        waited += Number(ms ?? 0);
        return ms
          ? Promise.reject(Object.assign(new pg.DatabaseError('locked', 0, 'error'), { code: '55P03' }))
          : Promise.resolve();
      };
      await expect(beginLocked({ query } as never, ['events'])).rejects.toThrow(/keeps a lock/);
      expect(waited).toBe(forLocks);

      const fillsAfter = (ms: number) => {
        const clock = jest.spyOn(performance, 'now').mockReturnValue(0);
        const inspect = jest.spyOn(RouteWriter.prototype, 'inspectAll').mockResolvedValue([{ live: 0 }] as never);
        const progress = () => {
          clock.mockReturnValue(ms);
          inspect.mockResolvedValue([{ live: 1 }] as never);
        };
        return routesFill({ redis: started().redis, progress } as never, 1);
      };
      expect([await fillsAfter(forRoutes - 1), await fillsAfter(forRoutes)]).toEqual([true, false]);
    });
  });
}
