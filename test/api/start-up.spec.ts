import { Database } from '@waypost/database';
import { EventStore, Streams } from '@waypost/event-store';
import { readSettings } from '@waypost/settings';
import { sql } from 'kysely';
import { Domains } from '../../apps/command/src/base/hosts/domains';
import { eventually } from '../support/eventually';
import type { Platform } from '../support/platform';
import { sharePlatform } from '../support/shared-platform';

let platform: Platform;
sharePlatform((started) => (platform = started));

function withPassword(url: string, password: string): string {
  return Object.assign(new URL(url), { password }).href;
}

it.each([
  [
    'a wrong Redis password',
    () => ({ REDIS_URL: withPassword(platform.redisUrl, 'wrong') }),
    /REDIS_URL: Redis refuses/,
  ],
  ['no Redis password', () => ({ REDIS_URL: withPassword(platform.redisUrl, '') }), /REDIS_URL: Redis refuses/],
  [
    'a wrong PostgreSQL password',
    () => ({ DATABASE_URL: withPassword(platform.databaseUrl, 'wrong') }),
    /DATABASE_URL: password/,
  ],
])('names %s instead of waiting for ever', async (_name, settings, cause) => {
  await expect(platform.addCommand(settings())).rejects.toThrow(cause);
});

it('refuses a base URL whose host is another domain already', async () => {
  await platform.client.expect(201, 'POST', '/v1/domains', { host: 'taken.example' });
  await expect(platform.addCommand({ WAYPOST_BASE_URL: 'https://taken.example' })).rejects.toThrow(
    /WAYPOST_BASE_URL names taken/,
  );
});

it('asks again about the base URL when PostgreSQL times out after the migrations', async () => {
  const lockHolder = new Database(platform.databaseUrl);
  const shortTimeout = new Database(platform.databaseUrl, 200);
  const store = new EventStore(shortTimeout);
  const reads = jest.spyOn(store, 'readStreams');
  const domains = new Domains(readSettings({ WAYPOST_BASE_URL: 'https://free.example' }), new Streams(store));
  try {
    const { starting } = await lockHolder.transaction().execute(async (transaction) => {
      await sql`lock table events`.execute(transaction);
      const outcome = Promise.allSettled([domains.onModuleInit()]);
      await eventually(() => expect(reads.mock.calls.length).toBeGreaterThan(1));
      return { starting: outcome };
    });
    expect(await starting).toMatchObject([{ status: 'fulfilled' }]);
  } finally {
    await Promise.all([lockHolder.destroy(), shortTimeout.destroy()]);
  }
});
