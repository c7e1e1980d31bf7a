import type { Settings } from '@waypost/settings';
import { announceInstance } from '../files/running-instance';
import { appNames, appProgram } from '../processes/app-program';
import { preparePostgres } from '../servers/postgres';
import { prepareRedis } from '../servers/redis';
import { localOrigin } from './addresses';
import { banner } from './banner';
import { builtApps } from './built-apps';
import { adminKey, openDataFolder } from './data-folder';
import { lockDataFolder } from './folder-lock';
import { stopOrphans } from './orphans';
import { printStatus } from './output';
import { PidFiles } from './pid-files';
import { checkPortIsFree, checkServerAnswers } from './preflight';
import { waitUntilReady } from './readiness';
import { setupInstructions } from './setup-instructions';
import { Supervisor } from './supervisor';

/** Runs the servers and the three apps, until `signal` is aborted or the start fails. */
export async function runPlatform(settings: Settings, signal: AbortSignal): Promise<void> {
  const dataFolder = openDataFolder(settings);
  const unlock = await lockDataFolder(dataFolder);
  const pidFiles = new PidFiles(dataFolder);
  const supervisor = new Supervisor(signal, pidFiles);
  let removeAnnouncement: (() => void) | undefined;
  try {
    // Orphans are stopped first, because they may hold the ports.
    await stopOrphans(pidFiles);
    await checkPortIsFree(settings, 'WAYPOST_PORT');
    await checkPortIsFree(settings, 'WAYPOST_API_PORT');
    await checkServerAnswers(settings, 'DATABASE_URL', signal);
    await checkServerAnswers(settings, 'REDIS_URL', signal);

    const startEmbedded = async (title: string, prepare: typeof prepareRedis): Promise<string> => {
      signal.throwIfAborted();
      printStatus(`Starting ${title}`);
      const { url, program } = await prepare(dataFolder, { progress: printStatus, signal });
      await supervisor.start(program);
      return url;
    };
    const REDIS_URL = settings.REDIS_URL ?? (await startEmbedded('Redis', prepareRedis));
    const DATABASE_URL = settings.DATABASE_URL ?? (await startEmbedded('PostgreSQL', preparePostgres));

    printStatus('Starting the apps');
    const key = adminKey(settings, dataFolder);
    removeAnnouncement = announceInstance(dataFolder, {
      url: localOrigin(settings, settings.WAYPOST_API_PORT),
      key: key.value,
    });
    // The app that faces the public gets only the secrets that it needs.
    const noKafka = Object.fromEntries(
      Object.keys(process.env)
        .filter((name) => name.startsWith('KAFKA_'))
        .map((name) => [name, undefined]),
    );
    const redirectEnv = {
      ...process.env,
      REDIS_URL,
      DATABASE_URL: undefined,
      WAYPOST_ADMIN_KEY: undefined,
      ...noKafka,
    };
    const adminEnv = { ...process.env, REDIS_URL, DATABASE_URL, WAYPOST_ADMIN_KEY: key.value };
    await Promise.all(
      appNames.map((name) =>
        supervisor.start(appProgram(builtApps, name, name === 'redirect' ? redirectEnv : adminEnv)),
      ),
    );
    await supervisor.whileAllRun(waitUntilReady(settings, signal));
    printStatus(banner(settings, dataFolder, key, await setupInstructions(settings, key.value, signal)));
    await supervisor.whileAnyRuns();
  } finally {
    removeAnnouncement?.();
    await supervisor.stop();
    unlock();
  }
}
