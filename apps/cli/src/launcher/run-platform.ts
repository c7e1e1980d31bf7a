import type { Settings } from '@waypost/settings';
import { announceInstance } from '../files/running-instance';
import { type AppName, appNames, appProgram } from '../processes/app-program';
import { localOrigin } from './addresses';
import { banner } from './banner';
import { builtApps } from './built-apps';
import { adminKey } from './data-folder';
import { printStatus } from './output';
import { checkPortIsFree, checkServerAnswers } from './preflight';
import { waitUntilReady } from './readiness';
import { setupInstructions } from './setup-instructions';
import { withDataFolder } from './with-data-folder';

const adminSecrets = /^(?:DATABASE_URL$|WAYPOST_ADMIN_KEY$|KAFKA_)/;

/** Runs the servers and the three apps, until `signal` is aborted or the start fails. */
export function runPlatform(settings: Settings, signal: AbortSignal): Promise<void> {
  return withDataFolder(settings, signal, async ({ path, supervisor, startServers }) => {
    // The ports are checked only now, because the processes of an earlier run may have held them.
    await checkPortIsFree(settings, 'WAYPOST_PORT');
    await checkPortIsFree(settings, 'WAYPOST_API_PORT');
    await checkServerAnswers(settings, 'DATABASE_URL', signal);
    await checkServerAnswers(settings, 'REDIS_URL', signal);
    const urls = await startServers(printStatus, (title) => printStatus(`Starting ${title}`));

    printStatus('Starting the apps');
    const key = adminKey(settings, path);
    const env = { ...process.env, ...urls, WAYPOST_ADMIN_KEY: key.value };
    const url = localOrigin(settings, settings.WAYPOST_API_PORT);
    const removeAnnouncement = announceInstance(path, { url, key: key.value });
    try {
      await Promise.all(appNames.map((name) => supervisor.start(appProgram(builtApps, name, envOf(name, env)))));
      await supervisor.whileAllRun(waitUntilReady(settings, signal));
      printStatus(banner(settings, path, key, await setupInstructions(settings, key.value, signal)));
      await supervisor.whileAnyRuns();
    } finally {
      removeAnnouncement();
    }
  });
}

/** The app that faces the public gets only the secrets that it needs. */
function envOf(app: AppName, env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(env).filter(([name]) => app !== 'redirect' || !adminSecrets.test(name)));
}
