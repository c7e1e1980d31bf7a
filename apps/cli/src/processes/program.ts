import type { SpawnOptions } from 'node:child_process';

export interface ServerLogPatterns {
  ready: RegExp;
  /** Matches the lines that are shown to the operator. */
  warning: RegExp;
}

/** How to run one of the platform's processes. It can be run any number of times, one after the other. */
export interface Program {
  name: string;
  command: string;
  args: string[];
  options: Pick<SpawnOptions, 'cwd' | 'env' | 'uid' | 'gid'>;
  stopSignal: NodeJS.Signals;
  /** A program without these is an app, which logs JSON and sends `ready` over IPC. */
  serverLog?: ServerLogPatterns;
  /** Runs before each start, for example to clear what a crash left behind. */
  beforeStart?: () => void;
}
