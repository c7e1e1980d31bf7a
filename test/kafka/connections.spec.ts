import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { KafkaCluster, GroupConsumer, Publisher, type ConsumedMessage } from '@waypost/kafka';
import { readSettings, StartupError } from '@waypost/settings';
import { makeCertificate } from '../support/certificate';
import { eventually } from '../support/eventually';
import { type Broker, describeWithKafka } from '../support/kafka';
import { LONG_WAIT_MS, readTopic, withAdmin } from './topic-reader';

type Environment = NodeJS.ProcessEnv;

let broker: Broker;

const keep = (started: Broker) => (broker = started);
const clusterWith = (env: Environment) => new KafkaCluster(readSettings(env));
const message = (id: unknown) => ({ key: 'key', value: JSON.stringify({ id }), headers: {} });
const sasl = (mechanism: string): Environment => ({
  KAFKA_BROKERS: broker.addresses.sasl,
  KAFKA_TLS_CA_FILE: broker.files.cert,
  KAFKA_SASL_MECHANISM: mechanism,
  KAFKA_SASL_USERNAME: broker.user.name,
  KAFKA_SASL_PASSWORD: broker.user.password,
});
const mutual = (): Environment => ({
  KAFKA_BROKERS: broker.addresses.mutual,
  KAFKA_TLS_CA_FILE: broker.files.cert,
  KAFKA_TLS_CERT_FILE: broker.files.cert,
  KAFKA_TLS_KEY_FILE: broker.files.key,
});

function publish(publisher: Publisher, value: unknown): Promise<void> {
  return eventually(() => publisher.initTransactions().then(() => publisher.publish([message(value)])), LONG_WAIT_MS);
}

/** Publishes one message, and waits until a group has read it. Its first `failures` tries at that fail. */
async function expectRoundTrip(cluster: KafkaCluster, topic: string, failures = 0) {
  const tries: string[] = [];
  const read = (messages: ConsumedMessage[]) =>
    tries.push(...messages.map(({ value }) => value)) > failures
      ? Promise.resolve()
      : Promise.reject(new Error('Away'));
  const publisher = new Publisher(cluster, topic);
  const reader = new GroupConsumer(cluster, { topic, groupId: topic, read });
  try {
    await publish(publisher, 1);
    await eventually(async () => expect(await cluster.hasNoLag(topic, topic)).toBe(false), LONG_WAIT_MS);
    reader.start();
    await eventually(async () => expect(await cluster.hasNoLag(topic, topic)).toBe(true), LONG_WAIT_MS);
    expect(tries).toEqual(Array(failures + 1).fill(message(1).value));
  } finally {
    publisher.disconnect();
    await reader.stop();
  }
}

it.each<[Environment, string]>([
  [{ KAFKA_BROKERS: 'kafka' }, 'KAFKA_BROKERS must list brokers as host:port'],
  [{ KAFKA_BROKERS: 'kafka://kafka:9092' }, 'KAFKA_BROKERS must list'],
  [{ KAFKA_BROKERS: 'a:9092,b:70000' }, 'KAFKA_BROKERS must list'],
  [{ KAFKA_BROKERS: '[::1]:9092' }, 'KAFKA_BROKERS must list'],
  [{ KAFKA_BROKERS: ',' }, 'KAFKA_BROKERS must list'],
  [{ KAFKA_TLS: 'perhaps' }, 'KAFKA_TLS must be true or false'],
  [{ KAFKA_SASL_MECHANISM: 'GSSAPI' }, 'KAFKA_SASL_MECHANISM must be PLAIN'],
  [{ KAFKA_SASL_PASSWORD: 'x' }, 'KAFKA_SASL_PASSWORD also needs KAFKA_SASL_MECHANISM and KAFKA_SASL_USERNAME'],
  [{ KAFKA_TLS_CERT_FILE: __filename }, 'KAFKA_TLS_CERT_FILE also needs KAFKA_TLS_KEY_FILE'],
  [{ KAFKA_TLS_CA_FILE: `${__filename}.missing` }, 'KAFKA_TLS_CA_FILE cannot be read'],
  [{ KAFKA_TLS_CA_FILE: __filename }, 'KAFKA_TLS_CA_FILE must hold certificates'],
  [{ KAFKA_TLS_CERT_FILE: __filename, KAFKA_TLS_KEY_FILE: __filename }, 'a certificate and its unencrypted key'],
  [{ KAFKA_TLS_CA_FILE: __filename, KAFKA_TLS: 'false' }, 'but KAFKA_TLS is false'],
])('refuses to start with unusable settings (%#)', (env, cause) => {
  expect(() => clusterWith(env)).toThrow(StartupError);
  expect(() => clusterWith(env)).toThrow(cause);
});

describeWithKafka('Connections to Kafka', keep, () => {
  it.each(['PLAIN', 'SCRAM-SHA-256', 'SCRAM-SHA-512', 'certificate'])(
    'works over TLS, authenticated by %s',
    async (way) => {
      await expectRoundTrip(clusterWith(way === 'certificate' ? mutual() : sasl(way)), way);
    },
  );

  it('hands a reader the same messages until it succeeds', async () => {
    await expectRoundTrip(clusterWith({ KAFKA_BROKERS: broker.addresses.plain }), 'retried', 2);
  });

  it("hands over a partition's backlog in one piece, not in many small ones", async () => {
    const cluster = clusterWith({ KAFKA_BROKERS: broker.addresses.plain });
    const publisher = new Publisher(cluster, 'backlog');
    // Compressed, each takes about as much room as a click.
    const messages = Array.from({ length: 6000 }, () => message(randomBytes(40).toString('hex')));
    await publish(publisher, 'first');
    await publisher.publish(messages).finally(() => publisher.disconnect());

    const pieces: number[] = [];
    const read = (received: ConsumedMessage[]) => Promise.resolve(void pieces.push(received.length));
    const reader = new GroupConsumer(cluster, { topic: 'backlog', groupId: 'backlog', read });
    reader.start();
    await eventually(() => expect(pieces[0]).toBeDefined(), LONG_WAIT_MS).finally(() => reader.stop());
    expect(pieces[0]).toBeGreaterThan(messages.length);
  });

  it('gives the cause when a password is wrong or the broker is not trusted, and never the password', async () => {
    const failureWith = (env: Environment) =>
      new Publisher(clusterWith(env), 'refused').initTransactions().catch(String);
    const untrusted = `${broker.files.cert}.untrusted`;
    writeFileSync(untrusted, makeCertificate().cert);
    const failures = await Promise.all([
      failureWith({ ...sasl('SCRAM-SHA-512'), KAFKA_SASL_PASSWORD: 'not-this-one' }),
      failureWith({ ...sasl('PLAIN'), KAFKA_TLS_CA_FILE: untrusted }),
      failureWith({ ...sasl('PLAIN'), KAFKA_TLS_CA_FILE: '', KAFKA_TLS: 'true' }),
    ]);
    const causes = [/authentication failed/i, /certificate/, /certificate/];
    expect(failures).toEqual(causes.map((cause) => expect.stringMatching(cause)));
    expect(failures.join()).not.toContain('not-this-one');
  });

  it('makes a topic as the settings say, and leaves one that exists alone', async () => {
    const env = { KAFKA_BROKERS: broker.addresses.plain, KAFKA_TOPIC_PREFIX: 'staging', KAFKA_PARTITIONS: '2' };
    const cluster = clusterWith(env);
    await cluster.createIfMissing(cluster.nameOf('clicks'));
    await clusterWith({ ...env, KAFKA_PARTITIONS: '5' }).createIfMissing('staging.clicks');
    const offsets = () => withAdmin(broker, (admin) => admin.fetchTopicOffsets('staging.clicks'));
    expect(await eventually(offsets)).toHaveLength(2);
    const replicated = clusterWith({ ...env, KAFKA_REPLICATION_FACTOR: '3' });
    await expect(new Publisher(replicated, 'thrice').initTransactions()).rejects.toThrow(/replication.factor/i);
  });

  it('refuses what a publisher sends after another has taken over', async () => {
    const cluster = clusterWith({ KAFKA_BROKERS: broker.addresses.plain });
    const [first, second] = [new Publisher(cluster, 'fenced'), new Publisher(cluster, 'fenced')];
    await publish(first, 1);
    await eventually(() => second.initTransactions());
    await expect(first.publish([message('stale')])).rejects.toThrow(/epoch/);
    await second.publish([message(2)]);
    second.disconnect();
    expect((await readTopic(broker, 'fenced', 2)).map(({ event }) => event.id)).toEqual([1, 2]);
  });
});
