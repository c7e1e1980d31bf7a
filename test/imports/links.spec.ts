import type { Client } from '../support/client';
import { eventually } from '../support/eventually';
import { importFile } from '../support/imports';
import type { Platform } from '../support/platform';
import { useWorkerPlatform } from '../support/shared-platform';
import { newSite } from '../support/sites';
import { done, numbered, outcomeOf, table, to } from './files';

let platform: Platform;
let client: Client;
useWorkerPlatform((started) => ({ client } = platform = started));

const linksOf = async (site: Client, query = ''): Promise<any[]> =>
  (await site.get(`/v1/links?domain=${site.target.host}${query}`)).items;
const whereTo = (site: Client, ...keys: string[]) =>
  Promise.all(keys.map((key) => site.visit(`/${key}`).then(({ status, headers }) => headers.location ?? status)));

it('loads the good rows, names the bad ones, predicts that in a dry run, and changes nothing the second time', async () => {
  const site = await newSite(client, { keyStyle: 'sequential' });
  await site.link({ key: 'held', url: to('mine') });
  const file = table(
    'key,url',
    `,${to('keyless')}`,
    `1,${to('one')}`,
    'bad,no good',
    `no good,${to('x')}`,
    `HELD,${to('theirs')}`,
    `held,${to('mine')}`,
    `ping,https://${site.host}/pong`,
    numbered(2100, (index) => `k${index},${to(index)}`),
    `pong,https://${site.host}/ping`,
    `1,${to('other')}`,
    `1,${to('one')}`,
    `,${to('keyless')}`,
  );
  const problems = ['4 invalid-url', '5 invalid-key', '6 key-taken', '2109 redirect-loop', '2110 key-taken'];

  const dry = await importFile(site, file, 'dryRun=true');
  expect(outcomeOf(dry)).toEqual(done(2103, 3, ...problems));
  expect(dry.preview.slice(0, 2)).toMatchObject([
    { key: null, url: to('keyless') },
    { line: 3, key: '1' },
  ]);
  expect(await linksOf(site)).toHaveLength(1);

  expect(outcomeOf(await importFile(site, file))).toEqual(done(2103, 3, ...problems));
  expect(await whereTo(site, '1', '2', 'held', 'k2099')).toEqual([to('one'), to('keyless'), to('mine'), to(2099)]);
  expect(outcomeOf(await importFile(site, file))).toEqual(done(0, 2106, ...problems));
  expect(await platform.sql('select from import_chunks union all select from import_drafts')).toEqual([]);
});

it('carries dates and totals over, outside the charts and through both rebuilds', async () => {
  const site = await newSite(client);
  await importFile(
    site,
    table('key,url,created at,clicks', `few,${to(1)},2019-03-04,3`, `many,${to(2)},2011-01-01,40`),
  );
  await site.visit('/few');
  const expected = [
    { key: 'many', clicks: 40, createdAt: '2011-01-01T00:00:00.000Z' },
    { key: 'few', clicks: 4, createdAt: '2019-03-04T00:00:00.000Z' },
  ];
  await eventually(async () => expect(await linksOf(site, '&sort=clicks')).toMatchObject(expected));
  expect((await site.get(`/v1/stats?domain=${site.host}`)).clicks).toBe(1);

  await platform.sql(`delete from link_list; update checkpoints set position = 0 where name = 'link-list'`);
  await client.expect(202, 'POST', '/v1/stats/rebuild');
  await eventually(async () => expect((await client.get('/v1/stats/rebuild')).running).toBe(false), 60_000);
  await eventually(async () => expect(await linksOf(site, '&sort=clicks')).toMatchObject(expected), 60_000);

  const [, few] = await linksOf(site, '&sort=clicks');
  await site.expect(200, 'PATCH', `/v1/links/${few.id}`, { maxClicks: 5 });
  // With a click limit, HEAD is answered with a page. This shows that the edit has reached the redirect app's cache.
  await eventually(async () => expect((await site.visit('/few', {}, 'HEAD')).status).toBe(200));
  expect([...(await whereTo(site, 'few')), ...(await whereTo(site, 'few'))]).toEqual([to(1), 410]);
});

it("uses a row's host if that is a domain here, and else the default domain", async () => {
  const site = await newSite(client);
  const file = table(
    'Link,Custom Link,Destination URL',
    `bit.ly/3xYz,bit.ly/spring,${to('sale')}`,
    `${site.host}/own,,${to('own')}`,
  );
  expect(outcomeOf(await importFile(client, file))).toEqual(done(2));
  expect(await whereTo(client, '3xYz', 'spring', 'own')).toEqual([to('sale'), to('sale'), 404]);
  expect(await whereTo(site, 'own')).toEqual([to('own')]);
});

describe('keys that differ only in case', () => {
  const rows = [`aB,${to('middle')},2015-01-01`, `Ab,${to('oldest')},2010-01-01`, `AB,${to('newest')},2020-01-01`];
  const importCaseVariants = async () => {
    const site = await newSite(client);
    expect(outcomeOf(await importFile(site, table('key,url,created at', ...rows)))).toEqual(done(3));
    const paths = Object.fromEntries((await linksOf(site)).map(({ key, id }) => [key, `/v1/links/${id}`]));
    return { site, paths };
  };

  it('answer their exact spelling, and the oldest answers any other', async () => {
    const { site, paths } = await importCaseVariants();
    expect(await whereTo(site, 'aB', 'Ab', 'AB', 'ab')).toEqual(['middle', 'oldest', 'newest', 'oldest'].map(to));
    const { outcome } = await site.expect(200, 'POST', '/v1/rules/test', { url: `http://${site.host}/AB` });
    expect(outcome.location).toBe(to('newest'));
    await site.expect(422, 'PATCH', paths.AB, { url: `https://${site.host}/AB` });
    await site.expect(200, 'PATCH', paths.AB, { url: `https://${site.host}/ab`, key: 'moved' });
    await site.expectVisit('/AB', 302, `https://${site.host}/ab`);
    await site.expect(200, 'PATCH', paths.AB, { key: 'AB' });
  });

  it('conflict with creates, key changes and other files, but not with more rows of their own file', async () => {
    const { site, paths } = await importCaseVariants();
    await site.expect(409, 'POST', '/v1/links', { domain: site.host, key: 'ab', url: to('x') });
    for (const key of ['ab', 'AB']) await site.expect(409, 'PATCH', paths.Ab, { key });
    const late = `ab,${to('late')},2021-01-01`;
    expect(outcomeOf(await importFile(site, table('key,url,created at', late)))).toEqual(done(0, 0, '2 key-taken'));
    expect(outcomeOf(await importFile(site, table('key,url,created at', late, ...rows)))).toEqual(done(1, 3));
    expect(await whereTo(site, 'ab')).toEqual([to('late')]);
  });

  it('keep their key until the last is purged', async () => {
    const { site, paths } = await importCaseVariants();
    const purge = async (key: string) => {
      await site.expect(204, 'DELETE', paths[key]);
      await site.expect(200, 'POST', `${paths[key]}/purge`);
    };
    const create = (status: number) =>
      site.expect(status, 'POST', '/v1/links', { domain: site.host, key: 'Ab', url: to('new') });
    await purge('Ab');
    await eventually(async () =>
      expect(await whereTo(site, 'Ab', 'ab', 'AB')).toEqual(['middle', 'middle', 'newest'].map(to)),
    );
    await create(409);
    await purge('AB');
    await site.expectVisit('/AB', 302, to('middle'));
    await create(409);
    await purge('aB');
    await site.expectVisit('/aB', 404);
    await create(201);
    await site.expectVisit('/aB', 302, to('new'));
  });
});
