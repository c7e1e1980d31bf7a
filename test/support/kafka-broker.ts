import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runTool } from '../../apps/cli/src/processes/run-tool';
import { makeCertificate } from './kafka-certificate';
import { freePort } from './ports';
import { makeScratchFolder, removeFolder } from './scratch';
import { TestProcess } from './test-process';

/** A real Apache Kafka broker on loopback, on data of its own. */
export interface Broker {
  /** `sasl` is SASL over TLS, and `mutual` is TLS that demands the client's certificate. */
  addresses: Record<'plain' | 'sasl' | 'mutual', string>;
  user: { name: string; password: string };
  /** The broker's own certificate, which it also takes from a client. */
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

export async function startBroker(jars: string): Promise<Broker> {
  const folder = makeScratchFolder();
  const write = (name: string, text: string) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  const address = async () => `127.0.0.1:${await freePort()}`;
  const addresses = { plain: await address(), sasl: await address(), mutual: await address() };
  const controller = await address();
  const user = { name: 'waypost', password: randomBytes(12).toString('hex') };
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
    controller.quorum.bootstrap.servers=${controller}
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
    serverLog: { ready: /Kafka Server started/, trouble: /ERROR/ },
  });
  const stop = () => process.stop().then(() => removeFolder(folder));
  try {
    const scram = [256, 512].flatMap((bits) => [
      '-S',
      `SCRAM-SHA-${bits}=[name=${user.name},password=${user.password}]`,
    ]);
    const format = ['format', '--standalone', `--cluster-id=${randomBytes(16).toString('base64url')}`];
    await runTool('java', [...java, 'kafka.tools.StorageTool', ...format, '-c', properties, ...scram]);
    await process.start();
  } catch (error) {
    await stop();
    throw error;
  }
  return { addresses, user, files, process, stop };
}
