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
