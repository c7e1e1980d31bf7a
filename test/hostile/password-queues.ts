import crypto from 'node:crypto';
import { Readable } from 'node:stream';
import { Database } from '@waypost/database';
import { EventStore } from '@waypost/event-store';
import { hashPassword } from '@waypost/passwords';
import { readSettings } from '@waypost/settings';
import { PasswordAttempts } from '../../apps/command/src/access/sessions/password-attempts';
import { LinkInput } from '../../apps/command/src/links/link-input';
import { GuardedLinks } from '../../apps/redirect/src/guards/guarded-links';
import { times } from '../support/eventually';
import type { Platform } from '../support/platform';
import { stated } from '../support/stated';

/** A burst of one more than `most` loses just its last, and leaves room behind it. */
async function expectRoomFor(most: number, ask: (n: number) => Promise<unknown>, answer: unknown, refusal: unknown) {
  const outcomeOf = (n: number) => ask(n).catch((error: unknown) => (error as { code: string }).code);
  expect(await times(most + 1, outcomeOf)).toEqual([...Array(most).fill(answer), refusal]);
  expect(await outcomeOf(most)).toEqual(answer);
}

export function describePasswordQueues(started: () => Platform): void {
  describe('the stated number of passwords may wait, and no further one:', () => {
    // At their real cost, these hashes would take a minute.
    beforeAll(() => {
      const { scrypt } = crypto;
      jest
        .spyOn(crypto, 'scrypt')
        .mockImplementation((password, salt, length, _cost, done) => scrypt(password, salt, length, { N: 2 }, done));
    });
    afterAll(() => jest.restoreAllMocks());

    it('those of links, to be hashed', async () => {
      const input = new LinkInput(readSettings({}));
      const hash = async () => (await input.read({ password: 'secret' })).secrets?.length;
      await expectRoomFor(stated('link passwords waiting to be hashed'), hash, 1, 'unavailable');
    });

    it('those of links, to be checked', async () => {
      const links = new GuardedLinks(started().redis);
      const passwordHash = await hashPassword('secret');
      const post = async (n: number) => {
        const guarded = { route: { id: `link${n}`, passwordHash }, granted: {} };
        const visit = {
          method: 'POST',
          address: '127.0.0.1',
          request: Readable.from([Buffer.from('password=secret')]),
        };
        return (await links.admit(guarded as never, visit as never)).status;
      };
      await expectRoomFor(stated('link passwords being checked'), post, 303, 503);
    });

    it('those of people', async () => {
      const database = new Database(started().databaseUrl);
      const attempts = new PasswordAttempts(started().redis, new EventStore(database));
      attempts.onModuleInit();
      const signIn = (n: number) =>
        attempts.isRight({ name: `n${n}`, password: 'a', address: `192.0.2.${n}` }, undefined);
      await expectRoomFor(stated("people's passwords being checked"), signIn, false, 'unavailable').finally(() =>
        database.destroy(),
      );
    });
  });
}
