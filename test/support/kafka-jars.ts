// A program: prints the folder that holds a Kafka broker's jars, which Maven fetches the first time.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cached } from '../../apps/cli/src/files/cache-folder';
import { runTool } from '../../apps/cli/src/processes/run-tool';

const version = '4.4.0';
const dependency = (group: string, artifact: string, release: string) =>
  `<dependency><groupId>${group}</groupId><artifactId>${artifact}</artifactId><version>${release}</version></dependency>`;
const pom = `<project>
  <modelVersion>4.0.0</modelVersion><groupId>waypost</groupId><artifactId>test-broker</artifactId><version>1</version>
  <dependencies>
    ${dependency('org.apache.kafka', 'kafka_2.13', version)}
    ${dependency('org.slf4j', 'slf4j-simple', '1.7.36')}
  </dependencies>
</project>`;

async function fetchInto(folder: string): Promise<void> {
  writeFileSync(join(folder, 'pom.xml'), pom);
  const goal = 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies';
  await runTool('mvn', ['-B', '-q', goal, '-DoutputDirectory=.', '-DincludeScope=runtime'], { cwd: folder });
}

try {
  const java = await runTool('java', ['--version']);
  if (Number(/\d+/.exec(java)?.[0]) < 17) throw new Error('Java is older than 17');
  console.log(await cached(`kafka-${version}`, fetchInto));
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
