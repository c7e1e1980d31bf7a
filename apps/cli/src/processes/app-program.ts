import { join } from 'node:path';
import type { Program } from './program';

export const appNames = ['command', 'projector', 'redirect'] as const;
export type AppName = (typeof appNames)[number];

/** @param builtApps the folder that holds each app's bundle: `dist/apps` */
export function appProgram(builtApps: string, name: AppName, env: NodeJS.ProcessEnv): Program {
  return {
    name,
    command: process.execPath,
    args: [join(builtApps, name, 'main.js')],
    options: { env },
    stopSignal: 'SIGTERM',
  };
}
