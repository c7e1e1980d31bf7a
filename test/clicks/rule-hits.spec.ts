import { eventually } from '../support/eventually';
import { type Platform, startPlatform } from '../support/platform';
import { newSite } from '../support/sites';

let platform: Platform;

beforeAll(async () => {
  platform = await startPlatform();
});
afterAll(() => platform.stop());

it('counts the hit of a rule whose page cannot be read', async () => {
  const { client, redis } = platform;
  const site = await newSite(client);
  const page = await client.expect(201, 'POST', '/v1/pages', { title: 'Hello', markdown: 'Hello' });
  const rule = await site.rule('/hello', { type: 'page', pageId: page.id });
  await site.rule('/loaded', '/');
  await site.expectVisit('/loaded', 301, '/');

  await platform.kill('projector', 'SIGTERM');
  for (const key of await redis.keys('waypost:routes:*')) {
    if (await redis.hexists(key, `page ${page.id}`)) await redis.del(key);
  }
  await site.expectVisit('/hello', 503);
  await eventually(async () => expect(await redis.hget('waypost:{rule-hits}:open', rule.id)).toMatch(/^1 /));
});
