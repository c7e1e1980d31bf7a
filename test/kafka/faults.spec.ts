import { projectorLimits } from '../../apps/projector/src/limits';
import { append, batchOf, drained, madeClick } from '../clicks/made-clicks';
import { eventually, times } from '../support/eventually';
import { type Broker, describeWithKafka, kafkaSettings } from '../support/kafka';
import { expectBlocked, whileLocked } from '../support/locks';
import { type Platform, startPlatform } from '../support/platform';
import { countsOf, expectCounted, expectPublished, expectWholeLogInTopic, watchLog } from './progress';
import { expectShares, LONG_WAIT_MS, readTopic } from './topic-reader';

jest.setTimeout(240_000);

let broker: Broker;
let platform: Platform;
let on: NodeJS.ProcessEnv;

async function start(started: Broker) {
  broker = started;
  on = { KAFKA_BROKERS: broker.addresses.plain };
  platform = await startPlatform(kafkaSettings());
}

async function restartProjector(env: NodeJS.ProcessEnv) {
  expect(await platform.kill('projector', 'SIGTERM')).toMatchObject({ code: 0 });
  await platform.start('projector', env);
}

/** Puts 100 clicks a batch into the Redis stream, spread over 50 links whose ids begin with `name`. */
function backlog(name: string, batches: number) {
  const clicks = () => Array.from({ length: 100 }, (_, n) => madeClick(`${name}${n % 50}`, Date.now()));
  return append(platform, ...Array.from({ length: batches }, () => batchOf(clicks())));
}

async function expectServiceGoesOn() {
  const { client } = platform;
  const link = await client.link({ url: 'https://example.com/meanwhile' });
  const visits = await times(5, () => client.visit(`/${link.key}`));
  expect(visits.map((visit) => visit.status)).toEqual([302, 302, 302, 302, 302]);
  await eventually(async () => expect(JSON.stringify(await client.get('/v1/links'))).toContain(link.id));
  return link;
}

// These tests are the steps of one installation's life, in order.
describeWithKafka('An installation with Kafka', start, () => {
  afterAll(() => platform.stop());

  it('loses and doubles nothing when Kafka is switched on, and publishes the log from its start', async () => {
    await platform.client.link({ url: 'https://example.com/before' });
    await backlog('earlier', 1);
    const straddling = batchOf([madeClick('straddling', Date.now())]);
    await append(platform, straddling);
    await drained(platform);
    await platform.kill('projector', 'SIGTERM');
    // As if the projector had counted it, and died before it removed it from the stream.
    await append(platform, straddling);
    await backlog('waiting', 2);
    await platform.start('projector', on);

    await expectCounted(platform, 'waiting', 200);
    await expectWholeLogInTopic(platform, broker);
    await drained(platform);
    const keys = (await readTopic(broker, 'waypost.clicks', 201)).map(({ key }) => key.replace(/\d+$/, ''));
    expect(new Set(keys)).toEqual(new Set(['straddling', 'waiting']));
    await append(platform, batchOf([madeClick('straddling', Date.now())]));
    await expectCounted(platform, 'straddling', 2);
    await expectCounted(platform, 'earlier', 100);
  });

  it('shares the partitions between two projectors, and counts each click once when one is killed', async () => {
    await platform.addProjector(on);
    await expectShares(broker, [3, 3]);
    await backlog('killed', 100);
    await eventually(async () => expect((await countsOf(platform, 'killed'))[0]).toBeGreaterThan(0), LONG_WAIT_MS);
    await whileLocked(platform, 'click_counter', async () => {
      await backlog('killed', 100);
      await expectBlocked(platform, 'click_counter', 2);
      await platform.kill('projector-2');
    });
    await expectShares(broker, [6]);
    await expectCounted(platform, 'killed', 20_000);
  });

  it('keeps a stream in order when a projector freezes at an old checkpoint and wakes after another', async () => {
    const { client, redis } = platform;
    const link = await client.link({ url: 'https://example.com/1' });
    const edit = (n: number) =>
      client.expect(200, 'PATCH', `/v1/links/${link.id}`, { url: `https://example.com/${n}` });
    await expectPublished(platform);
    await whileLocked(platform, 'checkpoints', async () => {
      // Once it has taken the lease twice, the projector has asked for its checkpoint, and is blocked by the lock.
      const [lease, leaseMs] = ['waypost:kafka:events-publisher', projectorLimits.leaseMs];
      for (let claims = 0; claims < 2; claims++) {
        const before = Date.now();
        await redis.del(lease);
        await eventually(async () => {
          const takenAt = (await redis.pexpiretime(lease)) - leaseMs;
          expect([takenAt >= before - 1, takenAt <= Date.now() + 1]).toEqual([true, true]);
        });
      }
      await platform.kill('projector', 'SIGSTOP');
    });
    await platform.start('projector-2');
    for (const n of [2, 3, 4]) await edit(n);
    await expectPublished(platform);
    const expectLogged = watchLog(platform);
    await platform.kill('projector', 'SIGCONT');
    await expectLogged(/"Kafka events".*Held up/);
    await edit(5);
    await expectPublished(platform);

    const { position } = await client.get('/v1/system');
    const seen = (await readTopic(broker, 'waypost.events', position)).filter(({ key }) => key === `link-${link.id}`);
    expect(seen.map(({ event }) => event.data.version)).toEqual([1, 2, 3, 4, 5]);
  });

  it('counts what is left in the topic when it is told to drain, and then does without Kafka', async () => {
    await platform.kill('projector-2', 'SIGTERM');
    await whileLocked(platform, 'click_counter', async () => {
      await backlog('left', 3);
      await drained(platform);
      await platform.kill('projector');
    });
    const expectLogged = watchLog(platform);
    await platform.start('projector', { ...on, KAFKA_DRAIN: 'true' });
    await backlog('direct', 1);
    await expectLogged(/Drained: every click/);
    expect(await countsOf(platform, 'left')).toEqual([300, 300]);
    await expectCounted(platform, 'direct', 100);

    // A broker that no longer answers must not keep the projector from stopping.
    await broker.process.kill('SIGSTOP');
    await restartProjector({});
    await expectCounted(platform, (await expectServiceGoesOn()).id, 5);
  });
});
