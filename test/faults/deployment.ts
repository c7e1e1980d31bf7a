import { appNames } from '../../apps/cli/src/processes/app-program';
import type { Client } from '../support/client';
import { Platform } from '../support/platform';
import { startPostgres, startRedis } from '../support/servers';
import { FaultyProxy } from './proxy';

/** Two of each app, which reach their servers through proxies. The test's own connections go straight there. */
export interface Deployment {
  platform: Platform;
  network: Record<'postgres' | 'redis', FaultyProxy>;
  commands: Record<'command' | 'command-2', Client>;
  redirects: Record<'redirect' | 'redirect-2', Client>;
}

export const projectors = ['projector', 'projector-2'] as const;
export const clickStream = 'waypost:{clicks}:stream';

/** Starts one deployment before the tests of a file, hands it to `use`, and stops it after them. */
export function shareDeployment(use: (deployment: Deployment) => void): void {
  const stops: (() => unknown)[] = [];
  beforeAll(async () => {
    const redis = await startRedis();
    stops.push(() => redis.stop());
    const postgres = await startPostgres();
    const network = {
      postgres: await FaultyProxy.inFrontOf(postgres.url),
      redis: await FaultyProxy.inFrontOf(redis.url),
    };
    const env = { DATABASE_URL: network.postgres.url, REDIS_URL: network.redis.url };
    const platform = await Platform.on({ postgres, redis }, env);
    stops.unshift(() => platform.stop(), ...Object.values(network).map((proxy) => () => proxy.close()));

    await Promise.all(appNames.map((name) => platform.start(name)));
    const [command, redirect] = await Promise.all([
      platform.addCommand(),
      platform.addRedirect(),
      platform.addProjector(),
    ]);
    const commands = { command: platform.client, 'command-2': command };
    use({ platform, network, commands, redirects: { redirect: platform.client, 'redirect-2': redirect } });
  });
  afterAll(async () => {
    for (const stop of stops) await stop();
  });
}
