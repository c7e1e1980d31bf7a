// Runs each service of the Compose file as a local process, as its image would run it.
import { chmodSync, cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import type { Program } from '../../apps/cli/src/processes/program';
import { runTool } from '../../apps/cli/src/processes/run-tool';
import { preparePostgres } from '../../apps/cli/src/servers/postgres';
import { redisBinary } from '../../apps/cli/src/servers/redis-binary';
import { copyEmptyDatabase } from '../support/empty-database';
import { javaOptions } from '../support/kafka-broker';
import { projectRoot } from '../support/scratch';
import { TestProcess } from '../support/test-process';
import { imageInstructions } from './compose-file';

export interface Container {
  folder: string;
  command: string[];
  env: Record<string, string>;
  /** The local port that replaces a port of the container. */
  port(inside: number): number;
  run(process: TestProcess): Promise<void>;
}

function server(name: string, ready: RegExp, program: Pick<Program, 'command' | 'args' | 'options'>): TestProcess {
  return new TestProcess({ ...program, name, stopSignal: 'SIGTERM', serverLog: { ready, warning: /^$/ } });
}

export async function postgres(container: Container): Promise<void> {
  await copyEmptyDatabase(container.folder);
  const { program, url } = await preparePostgres(container.folder);
  const port = String(container.port(5432));
  const args = [...program.args, '-c', `port=${port}`, ...container.command.slice(1)];
  await container.run(new TestProcess({ ...program, args }));

  const { POSTGRES_USER, POSTGRES_PASSWORD, POSTGRES_DB } = container.env;
  const connection = new pg.Client(Object.assign(new URL(url), { port }).href);
  await connection.connect();
  await connection.query(`alter role ${POSTGRES_USER} password '${POSTGRES_PASSWORD}'`);
  await connection.query(`create database ${POSTGRES_DB}`);
  await connection.end();
}

export async function redis(container: Container): Promise<void> {
  const { command, env } = await redisBinary({});
  const args = [...container.command.slice(1), '--bind', '127.0.0.1', '--port', String(container.port(6379))];
  await container.run(server('redis', /Ready to accept/, { command, args, options: { cwd: container.folder, env } }));
}

export async function kafka(container: Container, jars: string): Promise<void> {
  const file = join(container.folder, 'server.properties');
  const property = (name: string) => name.replace('KAFKA_', '').toLowerCase().replaceAll('_', '.');
  const lines = Object.entries(container.env).map(([name, value]) => `${property(name)}=${value}`);
  writeFileSync(file, [...lines, 'log.cleaner.dedupe.buffer.size=2097152'].join('\n'));
  const java = [...javaOptions, `-Djava.io.tmpdir=${container.folder}`, '-cp', join(jars, '*')];
  await runTool('java', [...java, 'kafka.tools.StorageTool', 'format', `--cluster-id=${'w'.repeat(22)}`, '-c', file]);
  const program = { command: 'java', args: [...java, 'kafka.Kafka', file], options: { cwd: container.folder } };
  await container.run(server('kafka', /Kafka Server started/, program));
}

/** The files that the Dockerfile's last stage copies, and no others. Returns the path of its entry point. */
export function layOutImage(folder: string): string {
  mkdirSync(folder);
  for (const copy of imageInstructions('COPY')) {
    const [, from, to] = /^--from=build \/waypost\/(\S+) (\S+)$/.exec(copy)!;
    if (from === 'node_modules') symlinkSync(join(projectRoot, from), join(folder, to!));
    else cpSync(join(projectRoot, from!), join(folder, to!), { recursive: true });
  }
  const [name] = JSON.parse(imageInstructions('ENTRYPOINT')[0]!);
  const [, linked] = new RegExp(`ln -s /waypost/(\\S+) /usr/local/bin/${name}`).exec(imageInstructions('RUN').join())!;
  return join(folder, linked!);
}

export function app(container: Container, entryPoint: string): Promise<void> {
  const options = { cwd: container.folder, env: { PATH: process.env.PATH, ...container.env } };
  return container.run(server('app', /app is running/, { command: entryPoint, args: container.command, options }));
}

/** Without Docker's DNS, the addresses of the redirect processes are written into the configuration. */
export function balancer(container: Container, nginx: string, configuration: string, ports: number[]): Promise<void> {
  const file = join(container.folder, 'nginx.conf');
  const local = configuration
    .replace(/resolver .*/, '')
    .replace('server redirect:8080 resolve;', ports.map((port) => `server 127.0.0.1:${port};`).join(' '))
    .replace('0.0.0.0:8000', `127.0.0.1:${container.port(8000)}`)
    .replaceAll('/tmp/', `${container.folder}/`);
  writeFileSync(file, local);
  chmodSync(container.folder, 0o755);
  const args = ['-p', container.folder, '-c', file, '-g', 'daemon off; error_log stderr notice;'];
  return container.run(server('nginx', /start worker process \d/, { command: nginx, args, options: {} }));
}
