import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { ClickStream, clickStreamLimits } from '@waypost/click-stream';
import { CHANGES_CHANNEL, DOMAIN_SHARD, DOMAIN_TABLE, shardKey } from '../../libs/route-store/src/layout';
import type { Client } from '../support/client';
import { eventually, times } from '../support/eventually';
import type { Platform } from '../support/platform';
import { mastersOf } from '../support/redis-client';
import { sharePlatform } from '../support/shared-platform';
import { newSite } from '../support/sites';

let platform: Platform;
let client: Client;
sharePlatform((started) => ({ client } = platform = started));
// A test that fails halfway must not leave a process down for the next.
afterEach(() => platform.restore());
// After Redis has been away, the apps need a moment to reconnect.
beforeEach(() => eventually(() => client.link({ url })));

const url = 'https://example.com/page';
// For a single Redis, test/faults covers what the tests under this condition do.
const onCluster = process.env.WAYPOST_TEST_REDIS === 'cluster';
const statusOf = async (path: string) => (await client.visit(path)).status;
const expectClicks = (link: any, clicks: number) =>
  eventually(async () => {
    expect((await client.get('/v1/system')).clicks.waiting).toBe(0);
    expect((await client.get(`/v1/links/${link.id}`)).clicks).toBe(clicks);
  });

/** Visits the paths over and over while `work` runs, and counts the statuses. */
async function underTraffic(paths: string[], work: (seen: Record<string, number>) => Promise<unknown>) {
  const seen: Record<string, number> = {};
  let [working, next] = [true, 0];
  const visitors = times(4, async () => {
    while (working && next < 50_000) {
      const status = await statusOf(paths[next++ % paths.length]!).catch(() => 'cut off');
      seen[status] = (seen[status] ?? 0) + 1;
      if (status === 'cut off') return;
    }
  });
  await work(seen).finally(() => (working = false));
  await visitors;
  return seen;
}

async function newPaths(count: number): Promise<string[]> {
  const { results } = await client.expect(200, 'POST', '/v1/links/bulk', { links: Array(count).fill({ url }) });
  return results.map(({ link }: any) => `/${link.key}`);
}

/** Makes two clicks, because the first lookup is not cached if the link's invalidation message overtakes it. */
async function warmCache(path: string): Promise<void> {
  for (let visit = 0; visit < 2; visit++) expect(await statusOf(path)).toBe(302);
}

describe('4: a live link never gets a 404', () => {
  let paths: string[];
  beforeAll(async () => {
    paths = (await times(3, () => newPaths(1000))).flat();
  });

  it('during a rebuild, which replaces what was wrong and which visitors do not notice', async () => {
    const [shard] = await platform.redis.keys('waypost:routes:*{0}:live');
    await platform.redis.hset(shard!, 'default/stray', '{}');
    const seen = await underTraffic(paths, async () => {
      await client.expect(202, 'POST', '/v1/system/rebuild');
      await eventually(async () => {
        expect(await statusOf(`/${(await client.link({ url })).key}`)).toBe(302);
        expect((await client.get('/v1/system')).routes.rebuildPosition).toBeNull();
      });
    });
    expect([Object.keys(seen), await platform.redis.hexists(shard!, 'default/stray')]).toEqual([['302'], 0]);
  });

  it.each([
    ['no such key', 404, undefined],
    ['that key, but not active yet', 404, { activeFrom: '2999-01-01T00:00:00Z' }],
    ['that key, but disabled', 410, { disabled: true }],
  ])(
    'on a domain that the redirect app has not heard of, if the default one has %s',
    async (_what, status, sameKey) => {
      const site = await newSite(client);
      const { key } = await site.link({ url });
      if (sameKey) await client.link({ url, key, ...sameKey });
      const domains = shardKey(DOMAIN_SHARD, 'live');
      const route = await platform.redis.hget(domains, site.host);
      await platform.redis.hdel(domains, site.host);
      await platform.redis.publish(CHANGES_CHANNEL, DOMAIN_TABLE);
      await site.expectVisit(`/${key}`, status);
      await platform.redis.hset(domains, site.host, route!);
      const hosts = [site.host, 'other.example', '#checkpoint'];
      const answers = await Promise.all(hosts.map((host) => client.on(host).visit(`/${key}`)));
      expect(answers.map((answer) => answer.status)).toEqual([302, status, status]);
    },
  );

  it('while Redis is empty or half filled', async () => {
    const [{ key }, uncached] = [await client.link({ url }), await newPaths(500)];
    await platform.kill('projector');
    await platform.redis.flushall();
    expect(await client.visit(`/${key}`)).toMatchObject({ status: 503, headers: { 'retry-after': '2' } });
    expect(await statusOf('/-/readyz')).toBe(503);
    const seen = await underTraffic(uncached, async (soFar) => {
      await eventually(() => expect(soFar['503']).toBeGreaterThan(0));
      await platform.start('projector');
      await client.expectVisit(`/${key}`, 302);
      await eventually(() => expect(soFar['302']).toBeGreaterThan(0));
    });
    expect(Object.keys(seen)).toEqual(['302', '503']);
    await client.expectVisit('/never-made', 404);
  });

  if (onCluster)
    it('when Redis is emptied under a running projector', async () => {
      const { key } = await client.link({ url });
      const seen = await underTraffic([`/${key}`], async (soFar) => {
        await eventually(() => expect(soFar['302']).toBeGreaterThan(0));
        await platform.redis.flushall();
        await client.expectVisit('/-/readyz', 200);
      });
      expect(Object.keys(seen).filter((status) => status !== '503')).toEqual(['302']);
      expect(await statusOf(paths[1500]!)).toBe(302);
    });

  it('when Redis restarts without its last writes', async () => {
    const files = await Promise.all(
      mastersOf(platform.redis).map(async (master) => {
        const [, folder] = await master.config('GET', 'dir');
        const manifest = readFileSync(join(folder!, 'appendonlydir/appendonly.aof.manifest'), 'utf8');
        return join(folder!, 'appendonlydir', /file (\S+incr\.aof)/.exec(manifest)![1]!);
      }),
    );
    const older = await client.link({ url });
    await platform.kill('redis', 'SIGTERM');
    const olderLengths = files.map((file) => readFileSync(file).length);
    await platform.start('redis');
    const newer = await eventually(() => client.link({ url }));

    await platform.kill('projector');
    await platform.kill('redis');
    files.forEach((file, at) => truncateSync(file, olderLengths[at]));
    await platform.start('redis');
    await client.expectVisit(`/${older.key}`, 302);
    expect(await statusOf(`/${newer.key}`)).toBe(503);
    await platform.start('projector');
    await client.expectVisit(`/${newer.key}`, 302);
    await client.expectVisit('/never-made', 404);
  });

  it('and a Redis that is ahead of the log is refilled', async () => {
    const [shard] = await platform.redis.keys('waypost:routes:*{1}:live');
    await platform.redis.hset(shard!, '#checkpoint', 10 ** 9, 'default/stray', '{}');
    await eventually(async () =>
      expect(await platform.redis.hmget(shard!, 'default/stray', '#confirmed')).toEqual([null, expect.any(String)]),
    );
  });
});

describe('5: redirects go on', () => {
  it('without PostgreSQL, the command app and the projector, even in a new process', async () => {
    const link = await client.link({ url });
    const others = ['postgres', 'command', 'projector'] as const;
    await Promise.all([...others, 'redirect' as const].map((name) => platform.kill(name)));
    await platform.start('redirect');
    expect([await statusOf(`/${link.key}`), await statusOf('/never-made')]).toEqual([302, 404]);
    await Promise.all(others.map((name) => platform.start(name)));
    await expectClicks(link, 1);
  });

  it.each(['SIGKILL', 'SIGSTOP'] as const)(
    'for cached links when Redis gets %s, and their clicks count once it is back',
    async (signal) => {
      const [cached, uncached] = [await client.link({ url, forwardPath: true }), await client.link({ url })];
      await warmCache(`/${cached.key}/rest`);
      await expectClicks(cached, 2);
      await platform.kill('redis', signal);
      const during = [
        await statusOf(`/${cached.key}`),
        await statusOf(`/${uncached.key}`),
        await statusOf(`/${cached.key}/rest`),
        (await client.on('unknown.example').visit(`/${cached.key}/rest`)).status,
        (await client.on('unknown.example').visit('/never-made')).status,
      ];
      await (signal === 'SIGSTOP' ? platform.kill('redis', 'SIGCONT') : platform.start('redis'));
      expect(during).toEqual([302, 503, 302, 302, 503]);
      await expectClicks(cached, 5);
    },
  );

  it('for rules without Redis, which follow its refill and load in a new process', async () => {
    const site = await newSite(client);
    await site.rule('/top', '/kept', { position: 'top' });
    const deleted = await site.rule('/bottom', '/deleted');
    await site.expectVisit('/bottom', 301, '/deleted');
    await platform.kill('projector');
    await platform.redis.flushall();
    await platform.kill('redis', 'SIGTERM');
    expect((await site.visit('/top')).status).toBe(301);

    await client.expect(202, 'DELETE', `/v1/rules/${deleted.id}`);
    await platform.start('redis');
    await platform.start('projector');
    await site.expectVisit('/bottom', 404);
    await platform.kill('redirect');
    await platform.start('redirect');
    expect((await site.visit('/top')).headers.location).toBe('/kept');
  });

  it('with an edit that was made while the subscription was cut', async () => {
    const link = await client.link({ url });
    await warmCache(`/${link.key}`);
    await platform.kill('redirect', 'SIGSTOP');
    await Promise.all(mastersOf(platform.redis).map((master) => master.call('CLIENT', 'KILL', 'TYPE', 'pubsub')));
    await client.expect(200, 'PATCH', `/v1/links/${link.id}`, { url: `${url}2` });
    await platform.kill('redirect', 'SIGCONT');
    await client.expectVisit(`/${link.key}`, 302, `${url}2`);
  });
});

describe('6: an answered click counts once', () => {
  if (onCluster)
    it('because no visitor is answered before Redis has the click, even if the redirect app is then killed', async () => {
      const link = await client.link({ url });
      const seen = await underTraffic([`/${link.key}`], async (soFar) => {
        await eventually(() => expect(soFar['302']).toBeGreaterThan(300));
        await platform.kill('redirect');
      });
      await platform.start('redirect');
      await eventually(async () => expect((await client.get('/v1/system')).clicks.waiting).toBe(0));
      const { clicks } = await client.get(`/v1/links/${link.id}`);
      // A request that was cut off may have been recorded just before its answer would have left.
      expect(clicks).toBeGreaterThanOrEqual(seen['302']!);
      expect(clicks).toBeLessThanOrEqual(seen['302']! + (seen['cut off'] ?? 0));
    });

  if (onCluster)
    it('through crashes of the projector', async () => {
      const link = await client.link({ url });
      const seen = await underTraffic([`/${link.key}`], async () => {
        for (let crash = 0; crash < 2; crash++) {
          const { clicks } = await client.get(`/v1/links/${link.id}`);
          await eventually(async () =>
            expect((await client.get(`/v1/links/${link.id}`)).clicks).toBeGreaterThan(clicks),
          );
          await platform.kill('projector');
          await platform.start('projector');
        }
      });
      await expectClicks(link, seen['302']!);
    });

  it('when it is delivered twice, or follows a record that cannot be read', async () => {
    const link = await client.link({ url });
    await platform.kill('projector');
    await platform.redis.xadd('waypost:{clicks}:stream', '*', 'count', 0, 'batch', '{broken');
    await times(10, () => client.visit(`/${link.key}`));
    await eventually(async () => expect((await client.get('/v1/system')).clicks.waiting).toBeGreaterThanOrEqual(10));
    const entries = await platform.redis.xrange('waypost:{clicks}:stream', '-', '+');
    const deliverAgain = () =>
      Promise.all(entries.map(([, fields]) => platform.redis.xadd('waypost:{clicks}:stream', '*', ...fields)));
    await deliverAgain();
    await platform.start('projector');
    await expectClicks(link, 10);
    await deliverAgain();
    await eventually(async () => expect(await platform.redis.xlen('waypost:{clicks}:stream')).toBe(0));
    await expectClicks(link, 10);
  });

  it('or, past the cap of the backlog, is counted as dropped while redirects go on', async () => {
    const link = await client.link({ url });
    const { dropped } = (await client.get('/v1/system')).clicks;
    const capped = await platform.addRedirect({ WAYPOST_CLICK_BACKLOG: '5' });
    await platform.kill('projector');
    for (let n = 0; n < 8; n++) expect((await capped.visit(`/${link.key}`)).status).toBe(302);
    await eventually(async () =>
      expect((await client.get('/v1/system')).clicks).toMatchObject({ waiting: 5, dropped: dropped + 3 }),
    );
    await platform.start('projector');
    await expectClicks(link, 5);
  });

  it('and large clicks reach that cap sooner', async () => {
    const stream = new ClickStream(platform.redis);
    const [cap, bytesPerClick] = [10, clickStreamLimits.averageClickBytes];
    await platform.kill('projector');
    const taken = [];
    for (const bytes of [cap * bytesPerClick, 1, 1]) {
      taken.push(await stream.append({ text: 'x'.repeat(bytes), count: 1 }, cap));
    }
    await stream.remove(await stream.oldest(cap));
    await platform.start('projector');
    expect(taken).toEqual([true, true, false]);
  });
});
