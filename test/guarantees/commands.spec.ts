import fc from 'fast-check';
import { seed } from '../support/arbitraries';
import type { Client } from '../support/client';
import { eventually, times } from '../support/eventually';
import type { Platform } from '../support/platform';
import { sharePlatform } from '../support/shared-platform';

let platform: Platform;
let client: Client;
sharePlatform((started) => ({ client } = platform = started));

const url = 'https://example.com/page';

describe('with two of each app', () => {
  let second: Client;
  let secondVisitor: Client;
  beforeAll(async () => {
    [second, secondVisitor] = await Promise.all([
      platform.addCommand(),
      platform.addRedirect(),
      platform.addProjector(),
    ]);
  });
  afterAll(() => platform.kill('projector-2'));

  it('2: gives a key one owner, whether it is asked for by a create or a change', async () => {
    const others = await times(10, () => client.link({ url }));
    const answers = await times(30, (n) => {
      const [writer, key] = [n % 2 ? client : second, n % 3 ? 'prize' : 'PRIZE'];
      return n < 10
        ? writer.api('PATCH', `/v1/links/${others[n].id}`, { key })
        : writer.api('POST', '/v1/links', { key, url });
    });
    expect(answers.filter(({ status }) => status === 409)).toHaveLength(29);
    await client.untilLive();
    expect((await client.get('/v1/links?q=prize')).items).toHaveLength(1);
  });

  it('loses none of the changes that race for one link', async () => {
    const { id } = await client.link({ url });
    await times(30, (n) => (n % 2 ? client : second).expect(200, 'PATCH', `/v1/links/${id}`, { title: `${n}` }));
    expect((await client.get(`/v1/links/${id}`)).version).toBe(31);
  });

  it('3: redirects and lists a link when it answers 201, and tells every cache of an edit', async () => {
    const statuses: number[] = [];
    await times(4, async (writer) => {
      for (let n = 0; n < 10; n++) {
        const key = `fresh-${writer}-${n}-`;
        expect((await secondVisitor.visit(`/${key}`)).status).toBe(404);
        const { status, json } = await second.api('POST', '/v1/links', { key, url });
        statuses.push(status);
        if (status === 202) await second.untilLive();
        const [visited, listed] = await Promise.all([secondVisitor.visit(`/${key}`), client.get(`/v1/links?q=${key}`)]);
        expect([visited.status, listed.items.length]).toEqual([302, 1]);

        await client.visit(`/${key}`);
        await client.expect(200, 'PATCH', `/v1/links/${json.id}`, { url: `${url}2` });
        // This gives up long before a cached entry would age out by itself.
        for (const visitor of [client, secondVisitor]) await visitor.expectVisit(`/${key}`, 302, `${url}2`);
      }
    });
    expect(statuses).toContain(201);
  });
});

it('7: gives the same read models when the log is replayed from zero', async () => {
  const key = fc.constantFrom('r1', 'R1', 'r2', 'r3', 'r4/é', 'r5');
  const fields = fc.record(
    {
      key,
      url: fc.constantFrom(url, `${url}2`),
      title: fc.option(fc.string()),
      tags: fc.subarray(['a', 'b']),
      disabled: fc.boolean(),
      maxClicks: fc.option(fc.constant(5)),
    },
    { requiredKeys: [] },
  );
  const step = fc.record({
    kind: fc.constantFrom('create', 'change', 'change', 'trash', 'restore', 'purge', 'revert'),
    pick: fc.nat(),
    fields,
  });
  const ids: string[] = [];
  const run = async ({ kind, pick, fields }: any) => {
    const path = `/v1/links/${ids.slice(-5)[pick % 5]}`;
    if (kind === 'create') ids.push((await client.link({ url, ...fields, keyFallback: true })).id);
    else if (kind === 'change') await client.api('PATCH', path, fields);
    else if (kind === 'revert') await client.api('POST', `${path}/revert`, { version: 1 + (pick % 3) });
    else if (kind === 'restore') await client.api('POST', `${path}/restore`);
    else await client.api('DELETE', path);
    if (kind === 'purge') await client.api('POST', `${path}/purge`);
  };
  const readModels = async () => {
    await eventually(async () => {
      const { position, routes, linkList } = await client.get('/v1/system');
      expect([routes.position, linkList.position]).toEqual([position, position]);
    });
    const shards = (await platform.redis.keys('waypost:routes:*:live')).sort();
    const routes = await Promise.all(
      shards.map(async (shard) => ({ ...(await platform.redis.hgetall(shard)), '#confirmed': '' })),
    );
    return { routes, list: await platform.sql('select * from link_list order by id') };
  };

  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.array(step, { minLength: 1, maxLength: 4 }), { minLength: 25, maxLength: 30 }),
      async (rounds) => {
        for (const together of rounds) await Promise.all(together.map(run));
        const live = await readModels();
        expect(live.list).not.toEqual([]);
        await platform.kill('projector');
        await platform.redis.flushall();
        await platform.sql("truncate link_list; delete from checkpoints where name = 'link-list'");
        await platform.start('projector');
        expect(await readModels()).toEqual(live);
      },
    ),
    { seed, numRuns: 3, endOnFailure: true },
  );
  const types = (await platform.sql('select distinct type from events')).map((row) => row.type);
  expect(types).toEqual(expect.arrayContaining(['KeyChanged', 'LinkRestored', 'LinkPurged']));
});
