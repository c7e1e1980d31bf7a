import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { kafkaVariables } from '../../libs/settings/src/kafka-variables';
import { type Broker, startBroker } from './kafka-broker';
import { projectRoot } from './scratch';

export type { Broker };

/**
 * The folder of a broker's jars. If they are not available, the named tests are skipped, or fail if
 * WAYPOST_TEST_REQUIRE_KAFKA is set.
 */
export function kafkaJars(name: string): string | undefined {
  // This runs in a child process, because Jest must know what to skip before anything can be awaited.
  const program = ['--import', 'tsx', join(projectRoot, 'test/support/kafka-jars.ts')];
  const jars = spawnSync(process.execPath, program, { cwd: projectRoot, encoding: 'utf8' });
  if (jars.status === 0) return jars.stdout.trim();
  const cause = `no Kafka broker is available (${jars.stderr.trim()}). It needs Java 17 and Maven.`;
  if (process.env.WAYPOST_TEST_REQUIRE_KAFKA) throw new Error(`Cannot test "${name}": ${cause}`);
  process.stderr.write(`SKIPPED "${name}": ${cause}\n`);
  return undefined;
}

/** Tests that share one broker, which is passed to `use` before they run. */
export function describeWithKafka(name: string, use: (broker: Broker) => unknown, tests: () => void): void {
  const jars = kafkaJars(name);
  (jars === undefined ? describe.skip : describe)(name, () => {
    let broker: Broker | undefined;
    beforeAll(async () => {
      await use((broker = await startBroker(jars!)));
    }, 180_000);
    tests();
    afterAll(() => broker?.stop());
  });
}

/** These Kafka settings, and none of a developer's own. */
export function kafkaSettings(env: NodeJS.ProcessEnv = {}): NodeJS.ProcessEnv {
  return { ...Object.fromEntries(Object.keys(kafkaVariables).map((name) => [name, ''])), ...env };
}
