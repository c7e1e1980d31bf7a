import { runInThisContext } from 'node:vm';
import { eventually } from './eventually';
import { Platform, type PlatformParts, startPlatform } from './platform';

/** The settings of the platform that spec files share. */
const workerSettings = {
  WAYPOST_LOG_LEVEL: 'debug',
  WAYPOST_OUTBOUND_ALLOW: '127.0.0.1/32',
  WAYPOST_EXTRA_SCHEMES: 'spotify',
  WAYPOST_ORIGIN_TIMEOUT_SECONDS: '3',
};

/** Jest gives each spec file new globals and new modules. This is the worker's real global object, which lasts. */
const worker: { idlePlatform?: PlatformParts } = runInThisContext('globalThis');

/** Starts a new, empty platform before the tests of a file, passes it to `use`, and stops it after them. */
export function sharePlatform(use: (platform: Platform) => void, env: NodeJS.ProcessEnv = {}): void {
  let platform: Platform | undefined;
  beforeAll(async () => use((platform = await startPlatform(env))));
  afterAll(() => platform?.stop());
}

/**
 * Lends the file the Jest worker's long-lived platform, which saves the seconds that starting one takes.
 *
 * No other file uses it meanwhile, but it holds whatever earlier files stored. So a test makes its own domain with
 * `newSite`, uses names and idempotency keys that no other file uses, and does not assume that a list is empty or
 * short. A test may kill processes: they are started again after it.
 */
export function useWorkerPlatform(use: (platform: Platform) => void): void {
  let platform: Platform | undefined;
  beforeAll(async () => {
    const parts = worker.idlePlatform;
    delete worker.idlePlatform;
    use((platform = parts ? new Platform(parts) : await startPlatform(workerSettings)));
  });
  afterEach(() => platform?.restore());
  afterAll(async () => {
    if (!platform) return;
    try {
      await waitUntilIdle(platform);
      worker.idlePlatform = await platform.release();
    } catch (error) {
      await platform.stop();
      throw error;
    }
  });
}

/** Waits until the read models are level with the log, no rebuild runs, and no click waits in Redis. */
export function waitUntilIdle({ client }: Platform): Promise<void> {
  return eventually(async () => {
    const { position, ...system } = await client.get('/v1/system');
    expect(system).toMatchObject({
      routes: { position, rebuildPosition: null },
      linkList: { position },
      clicks: { waiting: 0 },
    });
  }, 60_000);
}
