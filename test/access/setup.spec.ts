import { setupToken } from '@waypost/passwords';
import { times } from '../support/eventually';
import type { Platform } from '../support/platform';
import { sharePlatform } from '../support/shared-platform';
import { Page, password } from './callers';

let platform: Platform;
let page: Page;
let fields: Record<string, string>;
sharePlatform((started) => {
  platform = started;
  page = new Page(started.client);
  fields = { token: setupToken(started.client.target.key), name: 'Ada', password };
});

it("refuses a wrong token, a short password and another site's page, and stores nothing", async () => {
  const token = setupToken('the key of another installation');
  expect(await page.expect(403, 'POST', '/v1/setup', { ...fields, token })).toMatchObject({ field: 'token' });
  expect(await page.expect(422, 'POST', '/v1/setup', { ...fields, password: 'x' })).toMatchObject({
    field: 'password',
  });
  await page.expect(403, 'POST', '/v1/setup', fields, { 'sec-fetch-site': 'cross-site' });
  expect(await page.get('/v1/setup')).toEqual({ needed: true });
});

it('creates one admin when several race on two processes, signs that one in, and is then spent', async () => {
  const pages = [page, new Page(await platform.addCommand())];
  const answers = await times(6, (n) => pages[n % 2]!.api('POST', '/v1/setup', { ...fields, name: `Admin ${n}` }));
  expect(answers.map(({ status }) => status).sort()).toEqual([201, 409, 409, 409, 409, 409]);

  const me = await page.withCookieOf(answers.find(({ status }) => status === 201)!).get('/v1/me');
  expect((await platform.client.get('/v1/people')).items).toMatchObject([{ id: me.id, role: 'admin' }]);
  expect(await page.get('/v1/setup')).toEqual({ needed: false });
  await page.expect(409, 'POST', '/v1/setup', fields);
  expect(platform.logs('command')).not.toContain(fields.token);
});
