import { join } from 'node:path';
import type { Program } from './program';

export const appNames = ['command', 'projector', 'redirect'] as const;
export type AppName = (typeof appNames)[number];

/**
 * The heap limit of a redirect process. With a limit of 2 GiB or more, which is Node's default on a large machine, the
 * heap grows to four times its live size between collections. Below that, it grows to at most twice.
 */
const redirectHeapLimit = '--max-old-space-size=2000';

/** @param builtApps the folder that holds each app's bundle: `dist/apps` */
export function appProgram(builtApps: string, name: AppName, env: NodeJS.ProcessEnv): Program {
  // The operator's own options come last, so that they win.
  const NODE_OPTIONS = name === 'redirect' ? `${redirectHeapLimit} ${env.NODE_OPTIONS ?? ''}` : env.NODE_OPTIONS;
  return {
    name,
    command: process.execPath,
    args: [join(builtApps, name, 'main.js')],
    options: { env: { ...env, NODE_OPTIONS } },
    stopSignal: 'SIGTERM',
  };
}
