// Limits that cannot be reached through the API in reasonable time. Each is tested on the class that enforces it,
// against the real servers.
import crypto from 'node:crypto';
import { Readable } from 'node:stream';
import { Database } from '@waypost/database';
import { limits } from '@waypost/domain';
import { EventStore } from '@waypost/event-store';
import { hashPassword } from '@waypost/passwords';
import { readSettings } from '@waypost/settings';
import type { Redis } from 'ioredis';
import { accessLimits } from '../../apps/command/src/access/limits';
import { PasswordAttempts } from '../../apps/command/src/access/sessions/password-attempts';
import { linkLimits } from '../../apps/command/src/links/limits';
import { LinkInput } from '../../apps/command/src/links/link-input';
import { statsLimits } from '../../apps/command/src/stats/limits';
import { StatsReader } from '../../apps/command/src/stats/stats-reader';
import { VerificationRun } from '../../apps/projector/src/verify/verification-run';
import { GuardedLinks } from '../../apps/redirect/src/guards/guarded-links';
import { redirectLimits } from '../../apps/redirect/src/limits';
import { times } from '../support/eventually';
import { useWorkerPlatform } from '../support/shared-platform';

let database: Database;
let redis: Redis;
useWorkerPlatform((platform) => ([database, redis] = [new Database(platform.databaseUrl), platform.redis]));
afterEach(() => jest.restoreAllMocks());
afterAll(() => database.destroy());

describe('a process queues the stated number of passwords, and refuses one more:', () => {
  // At their real cost, these hashes would take minutes.
  beforeEach(() => {
    const { scrypt } = crypto;
    jest
      .spyOn(crypto, 'scrypt')
      .mockImplementation((password, salt, length, _cost, done) => scrypt(password, salt, length, { N: 2 }, done));
  });

  /** Of a burst of `max` + 1, only the last is refused, and there is room again afterwards. */
  async function expectQueueOf(max: number, ask: (n: number) => Promise<unknown>, answer: unknown, refusal: unknown) {
    const outcomeOf = (n: number) => ask(n).catch((error: unknown) => (error as { code: string }).code);
    expect(await times(max + 1, outcomeOf)).toEqual([...Array(max).fill(answer), refusal]);
    expect(await outcomeOf(max)).toEqual(answer);
  }

  it('link passwords to hash', async () => {
    const input = new LinkInput(readSettings({}));
    const hash = async () => (await input.read({ password: 'secret' })).secrets?.length;
    await expectQueueOf(linkLimits.pendingPasswordHashes, hash, 1, 'unavailable');
  });

  it('link passwords to check', async () => {
    const links = new GuardedLinks(redis);
    const passwordHash = await hashPassword('secret');
    const post = async (n: number) => {
      const guarded = { route: { id: `link${n}`, passwordHash }, granted: {} };
      const visit = { method: 'POST', address: '127.0.0.1', request: Readable.from([Buffer.from('password=secret')]) };
      return (await links.admit(guarded as never, visit as never)).status;
    };
    await expectQueueOf(redirectLimits.passwordChecks, post, 303, 503);
  });

  it("people's passwords to check", async () => {
    const attempts = new PasswordAttempts(redis, new EventStore(database));
    attempts.onModuleInit();
    const signIn = (n: number) => attempts.verify({ name: `n${n}`, password: 'a', address: `192.0.2.${n}` }, undefined);
    await expectQueueOf(accessLimits.concurrentPasswordChecks, signIn, false, 'unavailable');
  });
});

describe('on a mocked clock', () => {
  it('gives up on statistics that take too long to add up', async () => {
    const reader = new StatsReader(database, undefined as never);
    const options = { from: '2024-01-01T00:00:00Z', to: '2024-01-02T00:00:00Z', interval: 'day', tz: 'UTC', top: 1 };
    const readTaking = (ms: number) => {
      let now = Date.UTC(2025, 0);
      jest.spyOn(Date, 'now').mockImplementation(() => (now += ms));
      return reader.ofLink('none', options as never);
    };
    const max = statsLimits.timeoutMs;
    await expect(readTaking(max - 1)).resolves.toMatchObject({ clicks: 0 });
    await expect(readTaking(max)).rejects.toMatchObject({ code: 'unavailable' });
  });

  it('fails a verification whose projection does not move', async () => {
    const clock = jest.spyOn(performance, 'now');
    const followStuckFor = (ms: number) => {
      const moments = [0, ms];
      const audit = new VerificationRun(
        database,
        { id: 'none', repair: false, models: [] },
        new AbortController().signal,
      );
      return audit.waitForProjection('routes', 1, () => {
        const moment = moments.shift();
        clock.mockReturnValue(moment ?? ms);
        return Promise.resolve(moment === undefined ? 1 : 0);
      });
    };
    await followStuckFor(limits.verificationStallSeconds * 1000);
    await expect(followStuckFor(limits.verificationStallSeconds * 1000 + 1)).rejects.toThrow(/stuck/);
  });
});
