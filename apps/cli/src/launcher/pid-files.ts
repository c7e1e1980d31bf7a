import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { readIfPresent, writePrivateFile } from '../files/private-files';
import { processStartTime } from '../processes/start-time';

/** `run/<name>.pid` holds a bare pid, as other tools expect. `run/<name>.started` adds the start time. */
export class PidFiles {
  constructor(private readonly dataFolder: string) {}

  write(name: string, pid: number): void {
    writePrivateFile(this.path(name, 'started'), `${pid} ${String(processStartTime(pid))}`);
    writePrivateFile(this.path(name, 'pid'), `${pid}\n`);
  }

  /** Returns the recorded pid, if the same process still has it. */
  running(name: string): number | undefined {
    const record = readIfPresent(this.path(name, 'started')) ?? '';
    const pid = Number.parseInt(record);
    const mark = processStartTime(pid);
    return mark !== undefined && record === `${pid} ${mark}` ? pid : undefined;
  }

  remove(name: string): void {
    rmSync(this.path(name, 'pid'), { force: true });
    rmSync(this.path(name, 'started'), { force: true });
  }

  private path(name: string, extension: string): string {
    return join(this.dataFolder, 'run', `${name}.${extension}`);
  }
}
