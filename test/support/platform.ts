import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import type { Redis } from 'ioredis';
import pg from 'pg';
import { type AppName, appNames, appProgram } from '../../apps/cli/src/processes/app-program';
import { Client, type Target } from './client';
import { eventually } from './eventually';
import { freePort } from './ports';
import { inspectRedis } from './redis-client';
import { startRedisCluster } from './redis-cluster';
import { neutralEnvironment, projectRoot } from './scratch';
import { startPostgres, startRedis, type TestServer } from './servers';
import { type Controllable, TestProcess } from './test-process';

/** Further processes of an app are numbered from 2: `redirect-2`. */
export type ProcessName = AppName | `${AppName}-${number}` | 'postgres' | 'redis';

type Environment = NodeJS.ProcessEnv;

/** The built apps as separate processes on servers of their own. Tests decide what is down: nothing is restarted. */
export class Platform {
  readonly client: Client;
  readonly databaseUrl: string;
  readonly redisUrl: string;
  readonly redis: Redis;
  private readonly apps = new Map<ProcessName, TestProcess>();
  private readonly env: Environment;

  constructor(
    private readonly servers: Record<'postgres' | 'redis', TestServer>,
    target: Target,
    env: Environment,
  ) {
    this.client = new Client(target);
    this.databaseUrl = servers.postgres.url;
    this.redisUrl = servers.redis.url;
    this.redis = inspectRedis(servers.redis);
    this.env = {
      ...neutralEnvironment(),
      DATABASE_URL: this.databaseUrl,
      REDIS_URL: this.redisUrl,
      ...servers.redis.env,
      WAYPOST_PORT: String(target.visitorPort),
      WAYPOST_API_PORT: String(target.apiPort),
      // Stated, so that a further redirect process on another port has the same default domain.
      WAYPOST_BASE_URL: `http://localhost:${target.visitorPort}`,
      WAYPOST_ADMIN_KEY: target.key,
      WAYPOST_REDIRECT_WORKERS: '1',
      ...env,
    };
    for (const name of appNames) this.define(name, name, {});
  }

  /** Waits for the exit, except after SIGSTOP and SIGCONT. */
  kill(name: ProcessName, signal: NodeJS.Signals = 'SIGKILL') {
    return this.process(name).kill(signal);
  }

  /** Waits until the process says it is ready, which it may be while others are down. `env` holds for this run. */
  start(name: ProcessName, env?: Environment): Promise<void> {
    return this.process(name).start(env);
  }

  /** Waits until both readiness probes answer 200. */
  async ready(): Promise<void> {
    await eventually(() => this.client.get('/readyz'), 60_000);
    await eventually(() => this.client.expectVisit('/-/readyz', 200), 45_000);
  }

  logs(name: ProcessName): string {
    return this.process(name).logs;
  }

  pid(name: ProcessName): number | undefined {
    return this.process(name).pid;
  }

  async addRedirect(env: Environment = {}): Promise<Client> {
    const visitorPort = await freePort();
    await this.add('redirect', { WAYPOST_PORT: String(visitorPort), ...env });
    return new Client({ ...this.client.target, visitorPort });
  }

  async addCommand(env: Environment = {}): Promise<Client> {
    const apiPort = await freePort();
    await this.add('command', { WAYPOST_API_PORT: String(apiPort), ...env });
    return new Client({ ...this.client.target, apiPort });
  }

  /** Gives the new process's name. */
  addProjector(env: Environment = {}): Promise<ProcessName> {
    return this.add('projector', env);
  }

  /** Connects for each statement, so it works again at once after PostgreSQL has been killed and started. */
  async sql(text: string, values?: unknown[]): Promise<any[]> {
    const connection = new pg.Client(this.databaseUrl);
    connection.on('error', () => undefined); // the query fails too
    await connection.connect();
    try {
      return (await connection.query(text, values)).rows;
    } finally {
      await connection.end();
    }
  }

  async stop(): Promise<void> {
    this.redis.disconnect();
    // Their data is thrown away, so nothing is gained by waiting for apps whose servers may be down.
    await Promise.all([...this.apps.values()].map((app) => app.kill('SIGKILL')));
    await Promise.all(Object.values(this.servers).map((server) => server.stop()));
  }

  private async add(app: AppName, env: Environment): Promise<ProcessName> {
    const count = [...this.apps.keys()].filter((name) => name.startsWith(app)).length;
    const name = `${app}-${count + 1}` as ProcessName;
    this.define(name, app, env);
    await this.start(name);
    return name;
  }

  private define(name: ProcessName, app: AppName, env: Environment): void {
    this.apps.set(name, new TestProcess(appProgram(join(projectRoot, 'dist', 'apps'), app, { ...this.env, ...env })));
  }

  private process(name: ProcessName): Controllable {
    const found = name === 'postgres' || name === 'redis' ? this.servers[name].process : this.apps.get(name);
    if (!found) throw new Error(`There is no process named ${name}`);
    return found;
  }
}

function startUsualRedis(): Promise<TestServer> {
  const kind = process.env.WAYPOST_TEST_REDIS;
  if (kind && kind !== 'cluster') throw new Error('WAYPOST_TEST_REDIS must be cluster, or not be set');
  return kind ? startRedisCluster() : startRedis();
}

/** A Redis that is given is stopped with the platform. */
export async function startPlatform(env: Environment = {}, ownRedis?: TestServer): Promise<Platform> {
  const key = env.WAYPOST_ADMIN_KEY ?? randomBytes(24).toString('hex');
  const target = { key, apiPort: await freePort(), visitorPort: await freePort() };
  const redis = ownRedis ?? (await startUsualRedis());
  const postgres = await startPostgres().catch(async (error: unknown) => {
    await redis.stop();
    throw error;
  });
  const platform = new Platform({ postgres, redis }, target, env);
  try {
    await Promise.all(appNames.map((name) => platform.start(name)));
    await platform.ready();
    return platform;
  } catch (error) {
    await platform.stop();
    const logs = appNames.map((name) => `${name}:\n${platform.logs(name).slice(-2000)}`);
    throw new Error([`The platform did not start: ${(error as Error).message}`, ...logs].join('\n'), { cause: error });
  }
}
