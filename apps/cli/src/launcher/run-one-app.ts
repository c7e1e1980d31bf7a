import { required, type Settings } from '@waypost/settings';
import { type AppName, appProgram } from '../processes/app-program';
import { builtApps } from './built-apps';
import { printStatus } from './output';
import { checkPortIsFree, checkServerAnswers } from './preflight';
import { setupInstructions } from './setup-instructions';
import { Supervisor } from './supervisor';

/** Runs one app on external servers. It does not use the data folder, so any number can run side by side. */
export async function runOneApp(name: AppName, settings: Settings, signal: AbortSignal): Promise<void> {
  const servers = name === 'redirect' ? (['REDIS_URL'] as const) : (['DATABASE_URL', 'REDIS_URL'] as const);
  for (const server of servers) required(settings, server);
  if (name === 'redirect') await checkPortIsFree(settings, 'WAYPOST_PORT');
  if (name === 'command') await checkPortIsFree(settings, 'WAYPOST_API_PORT');
  for (const server of servers) await checkServerAnswers(settings, server, signal);

  const supervisor = new Supervisor(signal);
  try {
    await supervisor.start(appProgram(builtApps, name, process.env));
    const key = name === 'command' ? settings.WAYPOST_ADMIN_KEY : undefined;
    const instructions = key === undefined ? '' : await setupInstructions(settings, key, signal);
    printStatus(`The ${name} app is running. Ctrl-C stops it.${instructions}`);
    await supervisor.whileAnyRuns();
  } finally {
    await supervisor.stop();
  }
}
