import { mkdirSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { type AppName, metricsPortOf } from '@waypost/settings';
import { runTool } from '../../apps/cli/src/processes/run-tool';
import { redisBinary } from '../../apps/cli/src/servers/redis-binary';
import { freePort } from '../support/ports';
import { makeScratchFolder, removeFolder } from '../support/scratch';
import type { TestProcess } from '../support/test-process';
import { type ComposeFile, imageInstructions } from './compose-file';
import type { Container } from './services';

const listens: Record<string, number[]> = {
  postgres: [5432],
  redis: [6379],
  kafka: [9092, 9093],
  command: [8081, 9472],
  projector: [9470],
  redirect: [8080, 9471],
  balancer: [8000],
};

/** The containers of a Compose file as processes on loopback. Each has free ports in place of its own. */
export class Stack {
  readonly folder = makeScratchFolder();
  private readonly ports = new Map<string, number>();
  private readonly processes = new Map<string, TestProcess>();

  constructor(readonly file: ComposeFile) {}

  /** Takes the names of services. A second container of a service has a name such as `redirect-2`. */
  async assignPorts(names: string[]): Promise<void> {
    for (const name of names) {
      for (const port of listens[serviceOf(name)]!) this.ports.set(`${name}:${port}`, await freePort());
    }
  }

  port(name: string, inside: number): number {
    const port = this.ports.get(`${name}:${inside}`);
    if (port === undefined) throw new Error(`Nothing listens on ${name}:${inside}`);
    return port;
  }

  container(name: string): Container {
    const folder = join(this.folder, name);
    mkdirSync(folder, { recursive: true });
    return {
      folder,
      command: this.file.services[serviceOf(name)]!.command ?? [],
      env: this.environment(name, folder),
      port: (inside) => this.port(name, inside),
      run: (process) => {
        this.processes.set(name, process);
        return process.start();
      },
    };
  }

  /** Throws unless the service's own health check passes. */
  async checkHealth(name: string): Promise<void> {
    const [form, ...words] = this.file.services[serviceOf(name)]!.healthcheck.test;
    const own = words.map((word) => word.replace(/\b\d{4}\b/, (port) => String(this.port(name, Number(port)))));
    const [command, ...args] = form === 'CMD' ? own : ['/bin/sh', '-c', ...own];
    const redis = name === 'redis' ? await redisBinary({}) : undefined;
    const PATH = [redis ? dirname(redis.command) : [], process.env.PATH].flat().join(delimiter);
    await runTool(command!, args, { env: { ...this.container(name).env, ...redis?.env, PATH } });
  }

  process(name: string): TestProcess {
    return this.processes.get(name)!;
  }

  async remove(): Promise<void> {
    const stop = (names: string[]) => Promise.all(names.map(async (name) => this.processes.get(name)?.stop()));
    await stop([...this.processes.keys()].filter((name) => !['postgres', 'redis', 'kafka'].includes(name)));
    await Promise.all([stop(['postgres', 'redis']), this.processes.get('kafka')?.kill('SIGKILL')]);
    removeFolder(this.folder);
  }

  private environment(name: string, folder: string): Record<string, string> {
    const { environment = {}, build, volumes = [] } = this.file.services[serviceOf(name)]!;
    const ofImage = build ? imageInstructions('ENV').flatMap((line) => line.split(' ')) : [];
    const mounts = volumes.map((volume) => volume.split(':')[1]);
    const env: Record<string, string> = {};
    for (const [key, value] of [...ofImage.map((pair) => pair.split('=')), ...Object.entries(environment)]) {
      if (typeof value === 'string') env[key] = mounts.includes(value) ? join(folder, 'data') : this.local(name, value);
    }
    return build ? { ...env, ...this.appPorts(name, env) } : env;
  }

  private local(name: string, value: string): string {
    const own = /^(0\.0\.0\.0|127\.0\.0\.1)$/;
    return value
      .replace(/(?<=^|[@/])([a-z]+|[\d.]+):(\d{4})\b/g, (whole, host: string, port: string) =>
        host === 'localhost' ? whole : `127.0.0.1:${this.port(own.test(host) ? name : host, Number(port))}`,
      )
      .replace(/^0\.0\.0\.0$/, '127.0.0.1')
      .replace('172.16.0.0/12', '127.0.0.1'); // the network that Docker would make
  }

  private appPorts(name: string, env: Record<string, string>): Record<string, string> {
    const app = serviceOf(name) as AppName;
    const first = Number(env.WAYPOST_METRICS_PORT);
    const metrics = metricsPortOf(app, { WAYPOST_METRICS_PORT: first })!;
    return {
      WAYPOST_METRICS_PORT: String(this.port(name, metrics) - (metrics - first)),
      ...(app === 'command' && { WAYPOST_API_PORT: String(this.port(name, 8081)) }),
      ...(app === 'redirect' && { WAYPOST_PORT: String(this.port(name, 8080)) }),
    };
  }
}

function serviceOf(name: string): string {
  return name.replace(/-\d+$/, '');
}
