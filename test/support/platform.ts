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

export type Servers = Record<'postgres' | 'redis', TestServer>;

/** The processes and addresses of a platform, without the test's connections to them. */
export interface PlatformParts {
  servers: Servers;
  apps: Map<ProcessName, TestProcess>;
  target: Target;
  env: Environment;
}

/** The built apps as separate processes, on their own servers. Nothing is restarted unless a test asks for it. */
export class Platform {
  readonly client: Client;
  readonly databaseUrl: string;
  readonly redisUrl: string;
  readonly redis: Redis;
  private readonly pool: pg.Pool;
  /** The processes that a test has signalled or started since the last `restore`, and whether it changed settings. */
  private readonly disturbed = new Map<ProcessName, boolean>();

  constructor(private readonly parts: PlatformParts) {
    this.client = new Client(parts.target);
    this.databaseUrl = parts.servers.postgres.url;
    this.redisUrl = parts.servers.redis.url;
    this.redis = inspectRedis(parts.servers.redis);
    // Tests kill PostgreSQL on purpose. The pool then drops its connections, and a running query fails.
    const ignore = () => undefined;
    this.pool = new pg.Pool({ connectionString: this.databaseUrl, allowExitOnIdle: true });
    this.pool.on('error', ignore).on('connect', (connection) => connection.on('error', ignore));
  }

  /** A platform on running servers. Its apps are not started yet. */
  static async on(servers: Servers, settings: Environment = {}): Promise<Platform> {
    const key = settings.WAYPOST_ADMIN_KEY ?? randomBytes(24).toString('hex');
    const target = { key, apiPort: await freePort(), visitorPort: await freePort() };
    const env = {
      ...neutralEnvironment(),
      DATABASE_URL: servers.postgres.url,
      REDIS_URL: servers.redis.url,
      ...servers.redis.env,
      WAYPOST_PORT: String(target.visitorPort),
      WAYPOST_API_PORT: String(target.apiPort),
      // Set explicitly, so that a second redirect process on another port has the same default domain.
      WAYPOST_BASE_URL: `http://localhost:${target.visitorPort}`,
      WAYPOST_ADMIN_KEY: key,
      WAYPOST_REDIRECT_WORKERS: '1',
      ...settings,
    };
    const apps = new Map<ProcessName, TestProcess>(appNames.map((name) => [name, appProcess(name, env)]));
    return new Platform({ servers, apps, target, env });
  }

  /** Waits for the exit, except after SIGSTOP and SIGCONT. */
  kill(name: ProcessName, signal: NodeJS.Signals = 'SIGKILL') {
    this.disturbed.set(name, this.disturbed.get(name) ?? false);
    return this.process(name).kill(signal);
  }

  /** Waits until the process says it is ready, which it may be while others are down. `env` applies to this run. */
  start(name: ProcessName, env?: Environment): Promise<void> {
    if (env) this.disturbed.set(name, true);
    return this.process(name).start(env);
  }

  /** Waits until both readiness probes answer 200. */
  async ready(): Promise<void> {
    await eventually(() => this.client.get('/readyz'), 60_000);
    await eventually(() => this.client.expectVisit('/-/readyz', 200), 45_000);
  }

  /** Brings the two servers and the first process of each app back up, with the platform's own settings. */
  async restore(): Promise<void> {
    const disturbed = [...this.disturbed].filter(([name]) => !isAdded(name));
    this.disturbed.clear();
    if (disturbed.length === 0) return;
    await Promise.all(
      disturbed.map(async ([name, hasOtherSettings]) => {
        await this.process(name).kill(hasOtherSettings ? 'SIGTERM' : 'SIGCONT');
        await this.process(name).start();
      }),
    );
    await this.ready();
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

  /** Returns the name of the new process. */
  addProjector(env: Environment = {}): Promise<ProcessName> {
    return this.add('projector', env);
  }

  async sql(text: string, values?: unknown[]): Promise<any[]> {
    const connection = await this.pool.connect();
    try {
      const { rows } = await connection.query(text, values);
      // A statement may have changed the session's settings.
      await connection.query('discard all');
      connection.release();
      return rows;
    } catch (error) {
      connection.release(true);
      throw error;
    }
  }

  /** Stops the added processes and closes the test's connections. The rest runs on, for the next spec file. */
  async release(): Promise<PlatformParts> {
    const { apps } = this.parts;
    for (const [name, app] of apps) {
      app.clearLogs();
      if (!isAdded(name)) continue;
      await app.stop();
      apps.delete(name);
    }
    await this.disconnect();
    return this.parts;
  }

  async stop(): Promise<void> {
    const disconnected = this.disconnect();
    // The data is thrown away, so nothing is gained by waiting for apps whose servers may be down.
    await Promise.all([...this.parts.apps.values()].map((app) => app.kill('SIGKILL')));
    await Promise.all(Object.values(this.parts.servers).map((server) => server.stop()));
    await disconnected;
  }

  private async disconnect(): Promise<void> {
    this.redis.disconnect();
    if (!this.pool.ending) await this.pool.end();
  }

  private async add(app: AppName, env: Environment): Promise<ProcessName> {
    const { apps } = this.parts;
    const count = [...apps.keys()].filter((name) => name.startsWith(app)).length;
    const name: ProcessName = `${app}-${count + 1}`;
    apps.set(name, appProcess(app, { ...this.parts.env, ...env }));
    await this.start(name);
    return name;
  }

  private process(name: ProcessName): Controllable {
    const { servers, apps } = this.parts;
    const found = name === 'postgres' || name === 'redis' ? servers[name].process : apps.get(name);
    if (!found) throw new Error(`There is no process named ${name}`);
    return found;
  }
}

const isAdded = (name: ProcessName): boolean => /-\d+$/.test(name);

function appProcess(name: AppName, env: Environment): TestProcess {
  return new TestProcess(appProgram(join(projectRoot, 'dist', 'apps'), name, env));
}

function startDefaultRedis(): Promise<TestServer> {
  const kind = process.env.WAYPOST_TEST_REDIS;
  if (kind && kind !== 'cluster') throw new Error('WAYPOST_TEST_REDIS must be cluster, or not be set');
  return kind ? startRedisCluster() : startRedis();
}

/** Starts a new, empty platform. If `ownRedis` is given, it is used, and is stopped with the platform. */
export async function startPlatform(env: Environment = {}, ownRedis?: TestServer): Promise<Platform> {
  const redis = ownRedis ?? (await startDefaultRedis());
  const postgres = await startPostgres().catch(async (error: unknown) => {
    await redis.stop();
    throw error;
  });
  const platform = await Platform.on({ postgres, redis }, env);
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
