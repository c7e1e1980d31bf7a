import { addKey } from '../access/callers';
import type { Client } from '../support/client';
import { eventually } from '../support/eventually';
import { importFile, reportOf, startImport } from '../support/imports';
import { whileLocked } from '../support/locks';
import type { Platform } from '../support/platform';
import { sharePlatform } from '../support/shared-platform';
import { newSite } from '../support/sites';
import { done, numbered, outcomeOf, table, to } from './files';

let platform: Platform;
let client: Client;
sharePlatform((started) => ({ client } = platform = started));

const oneLink = table('key,url', `a,${to('a')}`);

describe('the API', () => {
  it('takes the file under any content type', async () => {
    const site = await newSite(client);
    for (const type of ['application/json', 'application/x-www-form-urlencoded', 'nonsense']) {
      const path = `/v1/imports?domain=${site.host}&dryRun=true`;
      const { id } = await site.expect(202, 'POST', path, Buffer.from(oneLink), { 'content-type': type });
      expect(await reportOf(site, id)).toMatchObject({ ...done(1), dryRun: true, domain: site.host, progress: 1 });
    }
  });

  it('refuses an empty or oversized body, an unknown domain and an unknown option', async () => {
    await client.expect(400, 'POST', '/v1/imports', Buffer.alloc(0));
    const huge = { 'content-length': String(2 ** 30), connection: 'close' };
    await client.expect(413, 'POST', '/v1/imports', Buffer.from(oneLink), huge);
    for (const query of ['domain=nowhere.example', 'dry=true', 'format=doc']) {
      await client.expect(422, 'POST', `/v1/imports?${query}`, Buffer.from(oneLink));
    }
    expect(await platform.sql(`select from imports where state = 'uploading'`)).toEqual([]);
  });

  it('starts one import for one Idempotency-Key', async () => {
    const post = (status: number, file: string) =>
      client.expect(status, 'POST', '/v1/imports?dryRun=true', Buffer.from(file), { 'idempotency-key': 'once' });
    const [first, second] = await Promise.all([post(202, oneLink), post(202, oneLink)]);
    expect(second.id).toBe(first.id);
    expect((await post(422, `${oneLink}b,${to('b')}`)).code).toBe('idempotency-mismatch');
  });

  it('fails a file that cannot be read, and says why', async () => {
    const report = await importFile(client, Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 1, 2, 3, 0, 0, 0xff]));
    expect(report).toMatchObject({ state: 'failed', problemCount: 1, problems: [report.error] });
    expect(report.error.code).not.toBe('internal');
  });

  it('pages through the problems that a report has no room for', async () => {
    const report = await importFile(
      client,
      table(
        'key,url',
        numbered(1200, (index) => `k${index},javascript:${index}`),
      ),
    );
    expect([report.problemCount, report.problems.length]).toEqual([1200, 1000]);
    const { next } = await client.get(`/v1/imports/${report.id}/problems?limit=1000`);
    const rest = await client.get(`/v1/imports/${report.id}/problems?limit=1000&cursor=${next}`);
    expect([rest.items.length, rest.items.at(-1).line, rest.next]).toEqual([200, 1201, null]);
  });

  it("does not read an import's problems just to learn whether it exists", async () => {
    const { id } = await importFile(client, oneLink, 'dryRun=true');
    // The cursor is checked after the import has been found, and before a page is read.
    await whileLocked(platform, 'import_problems', async () => {
      await client.expect(404, 'GET', '/v1/imports/none/problems?cursor=x');
      await client.expect(422, 'GET', `/v1/imports/${id}/problems?cursor=x`);
    });
  });

  it("keeps to the caller's role and domains, and makes the caller the author", async () => {
    const [own, other] = [await newSite(client), await newSite(client)];
    const key = await addKey(client, 'author', [own.host]);
    const author = client.as(key.secret);
    await author.expect(403, 'POST', `/v1/imports?domain=${other.host}`, Buffer.from(oneLink));

    const file = table('Short link,Destination URL', ...[own, other].map(({ host }) => `https://${host}/a,${to('a')}`));
    const links = await importFile(author, file);
    expect(outcomeOf(links)).toEqual(done(1, 0, '3 forbidden'));
    expect((await client.get(`/v1/links?domain=${own.host}`)).items).toMatchObject([{ authorId: key.id }]);
    const rules = await importFile(author.on(own.host), '/old /new 301\n');
    expect(outcomeOf(rules)).toMatchObject({ state: 'failed', problems: ['0 forbidden'] });

    await author.expect(404, 'GET', `/v1/imports/${await startImport(other, oneLink)}`);
    expect((await author.get('/v1/imports')).items).toMatchObject([{ id: rules.id }, { id: links.id }]);
  });
});

describe('notes', () => {
  it('are counted, and left off a row that is refused, even where all rows share a line', async () => {
    const site = await newSite(client);
    const rows = [
      { key: 'a', url: 'no good', clicks: 'many' },
      { key: 'b', url: to('b'), clicks: 'many' },
      { key: 'b', url: to('other'), clicks: 'many' },
    ];
    const report = await importFile(site, JSON.stringify(rows));
    expect(outcomeOf(report)).toEqual(done(1, 0, '1 invalid-url', '1 note-clicks', '1 key-taken'));
    const counts = { id: report.id, problemCount: 3, noteCount: 1 };
    expect([report, (await client.get('/v1/imports')).items[0]]).toMatchObject([counts, counts]);
  });

  it('are left off a rule that is refused', async () => {
    const rewrite = 'RewriteEngine On\nRewriteRule ^a$ /b\n';
    const [bare, fronting] = [await newSite(client), await newSite(client, { origin: 'http://127.0.0.1:9' })];
    expect(outcomeOf(await importFile(bare, rewrite, 'dryRun=true'))).toEqual(done(0, 0, '2 invalid-request'));
    expect(outcomeOf(await importFile(fronting, rewrite, 'dryRun=true'))).toEqual(done(1, 0, '2 note-last'));
  });
});

it('carries out an import whose key is revoked after the upload', async () => {
  const site = await newSite(client);
  const key = await addKey(client, 'author');
  // The first import cannot end without the projector, so the second stays queued.
  await platform.kill('projector', 'SIGSTOP');
  let id: string;
  try {
    await startImport(site, oneLink);
    id = await startImport(key.client.on(site.host), table('key,url', `b,${to('b')}`));
    await client.expect(204, 'DELETE', key.path);
  } finally {
    await platform.kill('projector', 'SIGCONT');
  }
  expect(outcomeOf(await reportOf(site, id))).toEqual(done(1, 0));
});

describe('rules', () => {
  it('keep their order, and are reported where they would loop or cannot work', async () => {
    const site = await newSite(client);
    await site.link({ key: 'short', url: `https://${site.host}/long` });
    const file = [
      '/docs/first /one 302',
      '/docs/* /manual/:splat',
      '/into /ping',
      '/ping /pong',
      '/pong /ping',
      '/grow/* /grow/more/:splat',
      '/long /short',
      '/app/* /index.html 200',
      '/docs/first /two 302',
      '/docs/first /one 302',
    ].join('\n');
    const problems = ['5 redirect-loop', '6 redirect-loop', '7 redirect-loop', '8 invalid-request', '9 conflict'];
    expect(outcomeOf(await importFile(site, file, 'dryRun=true'))).toEqual(done(4, 1, ...problems));
    expect(outcomeOf(await importFile(site, file))).toEqual(done(4, 1, ...problems));
    await site.expectVisit('/docs/first', 302, '/one');
    await site.expectVisit('/docs/second', 301, '/manual/second');
    expect(outcomeOf(await importFile(site, file))).toEqual(done(0, 5, ...problems));
    await client.expect(409, 'DELETE', `/v1/domains/${site.host}`);
  });

  it('stay off the default domain when they name a host that is no domain here', async () => {
    const site = await newSite(client);
    const hosts = ['old.example', site.host, 'LOCALHOST'];
    const file = hosts.map((host, index) => `https://${host}/${index}/* ${to(':splat')}`).join('\n');
    const report = await importFile(client, file, 'dryRun=true');
    expect(outcomeOf(report)).toEqual(done(2, 0, '1 invalid-request'));
    expect(report.preview.map((rule: any) => rule.domain)).toEqual([site.host, 'localhost']);
    expect(outcomeOf(await importFile(site, file, 'dryRun=true'))).toEqual(done(3));
  });

  it('go to the top when they are forced and the site comes first', async () => {
    const positions = async (settings: object) => {
      const { preview } = await importFile(await newSite(client, settings), '/a /x 301\n/b /x 301!\n');
      return preview.map((rule: any) => rule.position);
    };
    expect(await positions({ origin: 'http://127.0.0.1:9', siteFirst: true })).toEqual(['bottom', 'top']);
    expect(await positions({})).toEqual(['bottom', 'bottom']);
  });
});

it('resumes with the right counts after kill -9 and the loss of Redis', async () => {
  const site = await newSite(client);
  const row = (index: number) =>
    index % 3000 === 1 ? `k${index},no good` : `${index % 2 ? `k${index}` : ''},${to(index)}`;
  // An import waits for the projector after each batch, so without one it stops partway.
  await platform.kill('projector');
  const id = await startImport(site, table('key,url', numbered(7000, row)));
  await eventually(async () => expect((await site.get(`/v1/imports/${id}`)).created).toBeGreaterThan(0), 60_000);
  await platform.kill('command');
  expect((await platform.sql('select created from imports where id = $1', [id]))[0].created).toBeLessThan(6000);
  await platform.redis.flushall();
  await Promise.all([platform.start('command'), platform.start('projector')]);

  const problems = ['3 invalid-url', '3003 invalid-url', '6003 invalid-url'];
  expect(outcomeOf(await reportOf(site, id))).toEqual(done(6997, 0, ...problems));
  expect(await platform.sql('select from link_list where domain = $1', [site.host])).toHaveLength(6997);
  await site.expectVisit('/k6999', 302, to(6999));
});
