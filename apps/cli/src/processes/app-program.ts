import { join } from 'node:path';
import type { Program } from './program';

export const appNames = ['command', 'projector', 'redirect'] as const;
export type AppName = (typeof appNames)[number];

/** A young collection would otherwise wait for its helper threads to be given a busy core. */
const collectAlone = '--no-parallel-scavenge';
const collectSeldom = '--min-semi-space-size=16';
/** Having seen a cache fill, V8 would make all later objects of those kinds in the old heap, however soon they die. */
const startYoung = '--no-allocation-site-pretenuring';

const v8Flags: Record<AppName, string[]> = {
  command: [collectAlone, collectSeldom],
  projector: [collectAlone, collectSeldom],
  // On a machine with much memory, V8 would let the heap grow to four times what is alive before it collects.
  redirect: [collectAlone, startYoung, '--heap-growing-percent=40'],
};

/** @param builtApps the folder that holds each app's bundle: `dist/apps` */
export function appProgram(builtApps: string, name: AppName, env: NodeJS.ProcessEnv): Program {
  return {
    name,
    command: process.execPath,
    args: [...v8Flags[name], join(builtApps, name, 'main.js')],
    options: { env },
    stopSignal: 'SIGTERM',
  };
}
