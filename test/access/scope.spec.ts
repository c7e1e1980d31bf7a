import type { Client } from '../support/client';
import { useWorkerPlatform } from '../support/shared-platform';
import { addKey, addPerson, addSession } from './callers';

const url = 'https://example.com/';

let admin: Client;

useWorkerPlatform((platform) => (admin = platform.client));
beforeAll(async () => {
  for (const host of ['mine.test', 'theirs.test']) await admin.expect(201, 'POST', '/v1/domains', { host });
});

const reads = (id: string) => ['', '?at=2999-01-01T00:00:00Z', '/history', '/qr'].map((end) => `/v1/links/${id}${end}`);

/** Tries every change that an author can make to a link, in an order in which each can succeed. */
async function expectChanges(client: Client, id: string, [edit, revert, trash, restore]: number[]) {
  const path = `/v1/links/${id}`;
  await client.expect(edit!, 'PATCH', path, { title: 'Changed' });
  await client.expect(revert!, 'POST', `${path}/revert`, { version: 1 });
  await client.expect(trash!, 'DELETE', path);
  await client.expect(restore!, 'POST', `${path}/restore`);
}
const [allowed, forbidden] = [
  [200, 200, 204, 200],
  [403, 403, 403, 403],
];

describe('an author', () => {
  it("changes their own links, and only reads another's, even one with the same name", async () => {
    const person = await addSession(admin, 'author');
    const key = await addKey(admin, 'author');
    await admin.expect(200, 'PATCH', key.path, { name: person.name });
    for (const [own, other] of [
      [person.page, key.client],
      [key.client, person.page],
    ] as const) {
      const { id } = await own.link({ url });
      await expectChanges(other, id, forbidden);
      for (const path of reads(id)) await other.get(path);
      expect((await admin.get(`/v1/links/${id}`)).version).toBe(1);
      await expectChanges(own, id, allowed);
    }
  });

  it("owns what they make in bulk or as a shortlink, and keeps it through an editor's changes", async () => {
    const author = await addKey(admin, 'author');
    const editor = await addKey(admin, 'editor');
    await author.client.expect(200, 'POST', '/v1/links/bulk', { links: [{ url }] });
    await author.client.expect(200, 'POST', '/v1/shortlinks', { url: `${url}post` });
    const { items } = await admin.get(`/v1/links?authorId=${author.id}`);
    expect(items).toHaveLength(2);
    for (const { id } of items) {
      await expectChanges(editor.client, id, allowed);
      await expectChanges(author.client, id, allowed);
    }
  });

  it("is not given another's answer for the same Idempotency-Key", async () => {
    const ids = new Set();
    for (const { client } of [await addKey(admin, 'author'), await addKey(admin, 'author')]) {
      ids.add((await client.expect(201, 'POST', '/v1/links', { url }, { 'idempotency-key': 'same' })).id);
    }
    expect(ids.size).toBe(2);
  });
});

describe('an admin key limited to one domain', () => {
  let limited: Client;
  let mine: any;
  let outOfScope: any[];

  beforeAll(async () => {
    limited = (await addKey(admin, 'admin', ['mine.test'])).client;
    await addPerson(admin, 'viewer');
    mine = await admin.on('mine.test').link({ url, tags: ['both'] });
    const hidden = { url: `${url}hidden`, tags: ['both', 'hidden'] };
    outOfScope = [await admin.on('theirs.test').link(hidden), await admin.link(hidden)];
  });

  it('reads, changes and purges no link of another domain', async () => {
    for (const { id } of outOfScope) {
      for (const path of reads(id)) await limited.expect(403, 'GET', path);
      await expectChanges(limited, id, forbidden);
      await limited.expect(403, 'POST', `/v1/links/${id}/purge`);
    }
    for (const path of reads(mine.id)) await limited.get(path);
    await expectChanges(limited, mine.id, allowed);
  });

  it('lists and finds only the links of its domain', async () => {
    const found = async (query: string) => (await limited.get(`/v1/links?${query}`)).items.map((link: any) => link.id);
    for (const query of ['', 'state=all', 'tag=both', 'sort=clicks']) expect(await found(query)).toEqual([mine.id]);
    for (const query of ['q=hidden', 'tag=hidden']) expect(await found(query)).toEqual([]);
    for (const host of ['theirs.test', 'localhost']) await limited.expect(403, 'GET', `/v1/links?domain=${host}`);
  });

  it('creates links only on its domain', async () => {
    for (const domain of [undefined, 'theirs.test', 'default']) {
      await limited.expect(403, 'POST', '/v1/links', { url, domain });
      await limited.expect(403, 'POST', '/v1/shortlinks', { url: `${url}hidden`, domain });
    }
    const links = [{ url }, { url, domain: 'theirs.test' }, { url, domain: 'MINE.test' }];
    const { results } = await limited.expect(200, 'POST', '/v1/links/bulk', { links });
    expect(results.map((result: any) => result.problem?.status ?? result.link.domain)).toEqual([403, 403, 'mine.test']);
  });

  it('counts, renames and deletes tags only on its domain', async () => {
    expect((await limited.get('/v1/tags')).items).toEqual([{ name: 'both', links: 1 }]);
    await limited.expect(404, 'PATCH', '/v1/tags/hidden', { name: 'found' });
    await limited.expect(404, 'DELETE', '/v1/tags/hidden');
    expect(await limited.expect(200, 'PATCH', '/v1/tags/both', { name: 'hidden' })).toEqual({
      name: 'hidden',
      links: 1,
    });
    await limited.expect(204, 'DELETE', '/v1/tags/hidden');
    for (const { id } of outOfScope) expect((await admin.get(`/v1/links/${id}`)).tags).toEqual(['both', 'hidden']);
  });

  it('sees and changes only its domain', async () => {
    expect((await limited.get('/v1/domains')).items.map((domain: any) => domain.host)).toEqual(['mine.test']);
    await limited.expect(200, 'PATCH', '/v1/domains/mine.test', { keyStyle: 'sequential' });
    for (const host of ['theirs.test', 'localhost', 'new.test']) {
      await limited.expect(403, 'POST', '/v1/domains', { host });
      await limited.expect(403, 'PATCH', `/v1/domains/${host}`, { keyStyle: 'sequential' });
      for (const method of ['GET', 'DELETE']) await limited.expect(403, method, `/v1/domains/${host}`);
    }
    await limited.expect(403, 'POST', '/v1/system/rebuild');
  });

  it('reads only the events of its domain and of its links', async () => {
    const links = (await limited.get('/v1/links')).items.map((link: any) => `link-${link.id}`);
    const streams = (await limited.get('/v1/events?limit=1000')).items.map((event: any) => event.stream);
    expect(new Set(streams)).toEqual(new Set(['domain-mine.test', ...links]));
    for (const query of [`stream=link-${outOfScope[0].id}`, 'type=PersonAdded', 'type=ApiKeyCreated']) {
      expect((await admin.get(`/v1/events?${query}`)).items).not.toEqual([]);
      expect((await limited.get(`/v1/events?${query}`)).items).toEqual([]);
    }
    await limited.expect(403, 'GET', '/v1/events?domain=theirs.test');
  });
});
