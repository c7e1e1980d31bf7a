import { readFileSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expectPublished, expectWholeLogInTopic, watchLog } from '../kafka/progress';
import { eventually } from '../support/eventually';
import { type Broker, describeWithKafka } from '../support/kafka';
import type { Platform } from '../support/platform';
import { clickStream, projectors, type Deployment, shareDeployment } from './deployment';
import { expectGuarantees, visitsIn } from './scenario';

let deployment: Deployment;
let platform: Platform;
shareDeployment((started) => ({ platform } = deployment = started));

describe('The guarantees hold', () => {
  it('when Redis restarts from an older file, but for the clicks that were in it', () =>
    expectGuarantees(deployment, async (run) => {
      const folder = join((await platform.redis.config('GET', 'dir'))[1]!, 'appendonlydir');
      const manifest = readFileSync(join(folder, 'appendonly.aof.manifest'), 'utf8');
      const file = join(folder, /file (\S+incr\.aof)/.exec(manifest)![1]!);
      const [writtenAt, { size }] = [run.now(), statSync(file)];
      await run.recovered();
      await run.randomMoment();

      const end = run.exempt({ kind: 'redis-rewound', writtenAt });
      await run.withoutRedis(async () => {
        deployment.network.redis.cut();
        run.exempt({ kind: 'clicks-wiped', ids: visitsIn(await platform.redis.xrange(clickStream, '-', '+')) });
        await run.crash(['redis'], () => Promise.resolve(truncateSync(file, size)));
        deployment.network.redis.heal();
      });
      end();
    }));

  it('when the connections to PostgreSQL are cut, again and again', () =>
    expectGuarantees(deployment, async (run) => {
      for (let cuts = 0; cuts < 3; cuts++) {
        deployment.network.postgres.cut();
        await run.visits(5);
        deployment.network.postgres.heal();
        await run.randomMoment();
      }
    }));

  it.each(['cut', 'stall'] as const)('when the connections to Redis %s', (fault) =>
    expectGuarantees(deployment, (run) =>
      run.withoutRedis(async () => {
        deployment.network.redis[fault]();
        await run.create('command', run.newKey());
        deployment.network.redis.heal();
      }),
    ),
  );

  it('when the connections to PostgreSQL stall, which every query and listener notices', () =>
    expectGuarantees(deployment, async (run) => {
      const listeners = async () =>
        (await platform.sql(`select pid from pg_stat_activity where query like 'listen %'`)).map((row) => row.pid);
      await eventually(async () => expect(await listeners()).toHaveLength(4));
      const stalled = await listeners();
      deployment.network.postgres.stall();
      deployment.network.postgres.heal();
      // Left to the limit on a query, this would outlast the client's timeout and get no answer.
      expect((await run.create('command', run.newKey())).status).toBeDefined();
      await eventually(
        async () => expect((await listeners()).filter((pid) => !stalled.includes(pid))).toHaveLength(4),
        30_000,
      );
    }));

  it('during a rebuild', () =>
    expectGuarantees(deployment, async () => {
      const { client } = platform;
      await client.expect(202, 'POST', '/v1/system/rebuild');
      await eventually(async () => expect((await client.get('/v1/system')).routes.rebuildPosition).toBeNull());
    }));

  it('when Redis is emptied, but for the clicks that were in it', () =>
    expectGuarantees(deployment, (run) =>
      run.withoutRedis(async () => {
        const [waiting] = (await platform.redis.multi().xrange(clickStream, '-', '+').flushall().exec())!;
        run.exempt({ kind: 'clicks-wiped', ids: visitsIn(waiting) });
      }),
    ));

  it('while Redis is out of memory, and no visitor notices', () =>
    expectGuarantees(deployment, async (run) => {
      await platform.redis.config('SET', 'maxmemory', '1');
      expect((await run.create('command', run.newKey())).status).toBe(202);
      expect(platform.logs('redirect')).toMatch(/OOM/);
      await platform.redis.config('SET', 'maxmemory', '0');
    }));
});

// Comes last, so that the longest timeouts run out during the other scenarios.
it('The apps give up every stalled connection that owes them an answer', async () => {
  const { postgres, redis } = deployment.network;
  await eventually(() => expect([postgres.waitingOnStalled, redis.waitingOnStalled]).toEqual([0, 0]), 30_000);
});

let broker: Broker;

describeWithKafka(
  'With Kafka, the guarantees hold',
  (started) => (broker = started),
  () => {
    it('while it is down, and a projector starts without it', async () => {
      const restart = async (name: (typeof projectors)[number]) => {
        expect(await platform.kill(name, 'SIGTERM')).toMatchObject({ code: 0 });
        await platform.start(name, { KAFKA_BROKERS: broker.addresses.plain });
      };
      await Promise.all(projectors.map(restart));
      await expectPublished(platform);

      await expectGuarantees(
        deployment,
        async (run) => {
          await broker.process.kill('SIGKILL');
          await run.recovered();
          const expectLogged = watchLog(platform);
          await restart('projector');
          await expectLogged(/Held up: Kafka: .*ECONNREFUSED/);
          await run.recovered();
          const { clicks } = await platform.client.get('/v1/system');
          expect([clicks.waiting > 0, clicks.dropped]).toEqual([true, 0]);
          await broker.process.start();
        },
        60_000,
      );
      await expectWholeLogInTopic(platform, broker);
    });
  },
);
