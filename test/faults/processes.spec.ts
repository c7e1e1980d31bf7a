import { once } from 'node:events';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { Database, Notifications } from '@waypost/database';
import { checkpointChannel, Checkpoints } from '@waypost/event-store';
import pg from 'pg';
import { routeName, shardKey, shardOf } from '../../libs/route-store/src/layout';
import type { Client } from '../support/client';
import { eventually } from '../support/eventually';
import type { Platform } from '../support/platform';
import { clickStream, projectors, type Deployment, shareDeployment } from './deployment';
import { expectGuarantees, Scenario, visitsIn } from './scenario';

let deployment: Deployment;
let platform: Platform;
let client: Client;
shareDeployment((started) => {
  ({ platform } = deployment = started);
  ({ client } = platform);
});

const url = 'https://example.com/page';

describe('The guarantees hold through kill -9', () => {
  it('of a command app and of a redirect app', () =>
    expectGuarantees(deployment, async (run) => {
      const first = run.crash([run.random.pick(['command', 'command-2'] as const)]);
      await run.randomMoment();
      await Promise.all([first, run.crash([run.random.pick(['redirect', 'redirect-2'] as const)])]);
    }));

  it('of one projector and then the other, while commands are stored and answered with 202', () =>
    expectGuarantees(deployment, async (run) => {
      await platform.kill(run.random.pick(projectors));
      await run.randomMoment();
      await run.crash(projectors, async () => {
        const link = await client.expect(202, 'POST', '/v1/links', { key: run.newKey(), url });
        expect(await client.get(`/v1/links/${link.id}`)).toEqual(link);
      });
    }));

  it('of PostgreSQL, while commands are answered with 503', () =>
    expectGuarantees(deployment, (run) =>
      run.crash(['postgres'], async () => {
        expect((await client.expect(503, 'POST', '/v1/links', { url })).code).toBe('unavailable');
        await client.expect(503, 'GET', '/readyz');
        await client.get('/healthz');
        await run.randomMoment();
      }),
    ));

  it('of Redis', () => expectGuarantees(deployment, (run) => run.withoutRedis(() => run.crash(['redis']))));

  it('of every process at once', () =>
    expectGuarantees(deployment, (run) => {
      const apps = ['redirect', 'redirect-2', 'command', 'command-2', ...projectors] as const;
      return run.withoutRedis(() => run.crash([...apps, 'postgres', 'redis']));
    }));
});

describe('The guarantees hold', () => {
  it('when a projector is paused, replaced, and woken to work alone', () =>
    expectGuarantees(deployment, async (run) => {
      await platform.kill('projector-2', 'SIGSTOP');
      await run.crash(['projector'], () => Promise.resolve());
      await run.recovered();
      await run.randomMoment();
      await platform.kill('projector', 'SIGTERM');
      await platform.kill('projector-2', 'SIGCONT');
      await run.recovered();
    }));

  it('through SIGTERM, which lets a command in flight finish', () =>
    expectGuarantees(deployment, async (run) => {
      const lock = new pg.Client(platform.databaseUrl);
      await lock.connect();
      try {
        await lock.query('begin; lock table receipts');
        // The command blocks when it looks up its idempotency key.
        const inFlight = run.create('command', run.newKey());
        await run.visits(20);
        await client.get('/healthz');
        const exit = platform.kill('command', 'SIGTERM');
        await eventually(() => expect(client.get('/healthz')).rejects.toThrow(/ECONNREFUSED/));
        await lock.query('commit');
        expect([(await inFlight).link, (await exit)?.code]).toEqual([expect.anything(), 0]);
      } finally {
        await lock.end();
      }
      await platform.start('command');
    }));

  it('through SIGTERM, which lets a visit in flight finish and writes the buffered clicks', () =>
    expectGuarantees(deployment, (run) =>
      run.withoutRedis(async () => {
        deployment.network.redis.cut();
        const visitor = connect(client.target.visitorPort, '127.0.0.1');
        await once(visitor, 'connect');
        visitor.write(`GET /${run.history.cached[0]} HTTP/1.1\r\nHost: localhost\r\n`);
        await run.visits(40);
        const end = run.exempt({ kind: 'stopped', process: 'redirect' });
        const exit = platform.kill('redirect', 'SIGTERM');
        await eventually(() => expect(client.visit('/-/healthz')).rejects.toThrow(/ECONNREFUSED/));
        visitor.write('\r\n');
        expect(await text(visitor)).toMatch(/^HTTP\/1.1 302/);
        await run.visits(10);
        deployment.network.redis.heal();
        expect(await exit).toMatchObject({ code: 0 });
        await platform.start('redirect');
        end();
      }),
    ));

  it('while the projectors stop at an event that they do not know, and say so', () =>
    expectGuarantees(deployment, async (run) => {
      await platform.sql(`
        with counter as (update event_counter set position = position + 1 returning position)
        insert into events select position, 'future-1', 1, 'FromTheFuture', 1, '', '', now(), '{}' from counter`);
      const behind = await run.create('command', run.newKey());
      expect([behind.status, (await run.visit('redirect', behind.key)).status]).toEqual([202, 404]);
      for (const name of projectors) {
        await eventually(() => expect(platform.logs(name)).toMatch(/only a newer Waypost knows: FromTheFuture/));
      }
      // This simulates the upgrade: the event becomes one that they know.
      await platform.sql(
        `set session_replication_role = replica; update events set type = 'LinkRestored' where stream = 'future-1'`,
      );
    }));
});

it('A reader that freezes just after losing the race for a checkpoint does not hold up the others', async () => {
  const database = new Database(platform.databaseUrl, 15_000);
  let thaw!: () => void;
  const thawed = new Promise<void>((resolve) => (thaw = resolve));
  const freezing = database.withPlugin({
    transformQuery: ({ node }) => node,
    transformResult: ({ result }) => thawed.then(() => result),
  });
  const [healthy, frozen] = [new Checkpoints(database), new Checkpoints(freezing as Database)];
  const waiting = `select from pg_stat_activity where wait_event_type = 'Lock' and query like '%update checkpoints%'`;
  const heard = new Set<string>();
  const listener = new Notifications(platform.databaseUrl, checkpointChannel('raced'), (to) => heard.add(to));
  let loser: Promise<unknown> | undefined;
  try {
    await healthy.advance('raced', 0, 1);
    await healthy.advance('raced', 1, 2, async () => {
      loser = frozen.advance('raced', 1, 2, () => Promise.resolve()).catch(() => undefined);
      await eventually(async () => expect(await platform.sql(waiting)).not.toEqual([]));
    });
    await eventually(async () => expect(await platform.sql(waiting)).toEqual([]));
    await healthy.advance('raced', 2, 3);
    expect(await healthy.read('raced')).toBe(3);
    await eventually(() => expect(heard).toContain('3'));
  } finally {
    thaw();
    await loser;
    await Promise.all([listener.close(), database.destroy()]);
  }
});

it('The checker catches a route and a click that are taken out of Redis', async () => {
  const { redis } = platform;
  let [key, clickId] = ['', ''];
  const corrupt = async (run: Scenario) => {
    ({ key } = await run.liveLink('command'));
    const name = routeName('default', key);
    await redis.hdel(shardKey(shardOf(name), 'live'), name);
    await run.visitAll(key);

    await Promise.all(projectors.map((projector) => platform.kill(projector, 'SIGSTOP')));
    // A slow visit's click may be written twice.
    const [entryId] = await eventually(async () => {
      const { id, slow } = await run.visit('redirect', run.history.cached[0]!);
      const entries = (await redis.xrange(clickStream, '-', '+')).filter((entry) => visitsIn(entry).includes(id));
      expect([slow, entries.length]).toEqual([false, 1]);
      clickId = id;
      return entries[0]!;
    });
    await redis.xdel(clickStream, entryId);
    await Promise.all(projectors.map((projector) => platform.kill(projector, 'SIGCONT')));
  };
  const violations = (await Scenario.run(deployment, corrupt, 0)).join('\n');
  expect(violations).toMatch(new RegExp(`^3: .* /${key} .* 404 straight after its 201`, 'm'));
  expect(violations).toMatch(new RegExp(`^4: .* /${key} .* 404`, 'm'));
  expect(violations).toMatch(new RegExp(`^6: visit ${clickId} .* counted 0 times`, 'm'));
  expect(violations).toMatch(new RegExp(`^7: default/${key} was undefined`, 'm'));
});
