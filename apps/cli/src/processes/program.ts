import type { SpawnOptions } from 'node:child_process';

/** How to run one of the platform's processes. It can be run any number of times, one after the other. */
export interface Program {
  name: string;
  command: string;
  args: string[];
  options: Pick<SpawnOptions, 'cwd' | 'env' | 'uid' | 'gid'>;
  stopSignal: NodeJS.Signals;
  /** A server's own log format. Without it, the program is an app: it logs JSON and sends `ready` over IPC. */
  serverLog?: { ready: RegExp; trouble: RegExp };
  /** Clears what an earlier run may have left in the way. */
  beforeStart?: () => void;
}
