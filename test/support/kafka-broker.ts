import { createHash } from 'node:crypto';
import { cpSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { cached } from '../../apps/cli/src/files/cache-folder';
import { runTool } from '../../apps/cli/src/processes/run-tool';
import { makeCertificate } from './certificate';
import { freePort } from './ports';
import { makeScratchFolder, removeFolder } from './scratch';
import { TestProcess } from './test-process';

/** A real Apache Kafka broker on loopback, on data of its own. */
export interface Broker {
  /** `sasl` is SASL over TLS, and `mutual` is TLS that demands the client's certificate. */
  addresses: Record<'plain' | 'sasl' | 'mutual', string>;
  user: { name: string; password: string };
  /** The broker's own certificate, which it also accepts from a client. */
  files: { cert: string; key: string };
  process: TestProcess;
  stop(): Promise<void>;
}

export const javaOptions = [
  '-Xmx384m',
  '-XX:+UseSerialGC',
  '-XX:TieredStopAtLevel=1',
  '-XX:+UnlockDiagnosticVMOptions',
  '-XX:-BytecodeVerificationRemote',
  '-Dorg.slf4j.simpleLogger.defaultLogLevel=warn',
  '-Dorg.slf4j.simpleLogger.log.kafka.server.KafkaRaftServer=info',
];

const user = { name: 'waypost', password: 'the-password-of-the-test-broker' };

/** A formatted, empty data folder. Formatting takes a JVM of its own, so it is done once and cached. */
async function emptyDataFolder(jars: string): Promise<string> {
  const scram = [256, 512].flatMap((bits) => ['-S', `SCRAM-SHA-${bits}=[name=${user.name},password=${user.password}]`]);
  const format = ['kafka.tools.StorageTool', 'format', `--cluster-id=${'w'.repeat(22)}`, ...scram];
  const version = createHash('sha256').update(format.join()).digest('hex').slice(0, 16);
  const folder = await cached(`test-data-${basename(jars)}-${version}`, async (draft) => {
    // With a static quorum, none of these addresses is written to the data.
    writeFileSync(
      join(draft, 'server.properties'),
      `process.roles=broker,controller
      node.id=1
      log.dirs=${join(draft, 'data')}
      listeners=PLAINTEXT://127.0.0.1:9092,CONTROLLER://127.0.0.1:9093
      controller.listener.names=CONTROLLER
      controller.quorum.voters=1@127.0.0.1:9093`,
    );
    await runTool('java', [...javaOptions, '-cp', join(jars, '*'), ...format, '-c', join(draft, 'server.properties')]);
  });
  return join(folder, 'data');
}

export async function startBroker(jars: string): Promise<Broker> {
  const folder = makeScratchFolder();
  const write = (name: string, text: string) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  const address = async () => `127.0.0.1:${await freePort()}`;
  const addresses = { plain: await address(), sasl: await address(), mutual: await address() };
  const controller = await address();
  const { cert, key } = makeCertificate();
  const files = { cert: write('cert.pem', cert), key: write('key.pem', key) };
  const listeners = `PLAINTEXT://${addresses.plain},SASL_SSL://${addresses.sasl},SSL://${addresses.mutual},CONTROLLER://${controller}`;
  const login = 'org.apache.kafka.common.security';

  const properties = write(
    'server.properties',
    `process.roles=broker,controller
    node.id=1
    log.dirs=${join(folder, 'data')}
    listeners=${listeners}
    advertised.listeners=${listeners}
    listener.security.protocol.map=PLAINTEXT:PLAINTEXT,SASL_SSL:SASL_SSL,SSL:SSL,CONTROLLER:PLAINTEXT
    controller.listener.names=CONTROLLER
    controller.quorum.voters=1@${controller}
    auto.create.topics.enable=false
    offsets.topic.replication.factor=1
    offsets.topic.num.partitions=1
    transaction.state.log.replication.factor=1
    transaction.state.log.min.isr=1
    transaction.state.log.num.partitions=1
    group.initial.rebalance.delay.ms=0
    log.cleaner.dedupe.buffer.size=2097152
    num.network.threads=1
    ssl.keystore.type=PEM
    ssl.keystore.location=${write('keystore.pem', key + cert)}
    ssl.truststore.type=PEM
    ssl.truststore.location=${files.cert}
    listener.name.ssl.ssl.client.auth=required
    sasl.enabled.mechanisms=PLAIN,SCRAM-SHA-256,SCRAM-SHA-512
    listener.name.sasl_ssl.plain.sasl.jaas.config=${login}.plain.PlainLoginModule required user_${user.name}="${user.password}";
    listener.name.sasl_ssl.scram-sha-256.sasl.jaas.config=${login}.scram.ScramLoginModule required;
    listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config=${login}.scram.ScramLoginModule required;`,
  );

  const java = [...javaOptions, `-Djava.io.tmpdir=${folder}`, '-cp', join(jars, '*')];
  const process = new TestProcess({
    name: 'kafka',
    command: 'java',
    args: [...java, 'kafka.Kafka', properties],
    options: { cwd: folder },
    stopSignal: 'SIGKILL',
    serverLog: { ready: /Kafka Server started/, warning: /ERROR/ },
  });
  const stop = () => process.stop().then(() => removeFolder(folder));
  try {
    cpSync(await emptyDataFolder(jars), join(folder, 'data'), { recursive: true });
    await process.start();
  } catch (error) {
    await stop();
    throw error;
  }
  return { addresses, user, files, process, stop };
}
