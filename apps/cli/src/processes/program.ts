import type { SpawnOptions } from 'node:child_process';

/** How to run one of the platform's processes. It can be run any number of times, one after the other. */
export interface Program {
  name: string;
  command: string;
  args: string[];
  options: Pick<SpawnOptions, 'cwd' | 'env' | 'uid' | 'gid'>;
  stopSignal: NodeJS.Signals;
  /** Patterns in a server's log. A program without them is an app, which logs JSON and sends `ready` over IPC. */
  serverLog?: { ready: RegExp; trouble: RegExp };
  /** Runs before each start, for example to clear what a crash left behind. */
  beforeStart?: () => void;
}
