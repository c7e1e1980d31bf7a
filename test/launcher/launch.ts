import { type ChildProcess, spawn, type SpawnOptions } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PidFiles } from '../../apps/cli/src/launcher/pid-files';
import { stopOrder } from '../../apps/cli/src/launcher/stop-order';
import { sendSignal } from '../../apps/cli/src/processes/signals';
import { Client } from '../support/client';
import { copyEmptyDatabase } from '../support/empty-database';
import { freePort } from '../support/ports';
import { trackProcess } from '../support/run-folder';
import { makeScratchFolder, neutralEnvironment, projectRoot, removeFolder } from '../support/scratch';

export const processNames = stopOrder.flat();
export const waypostStart = [process.execPath, join(projectRoot, 'dist/apps/cli/main.js'), 'start'];

const maxOutput = 200_000;

/** One run of the launcher, in a process group of its own, as a shell would start it. */
export class Launch {
  stdout = '';
  stderr = '';
  /** The exit code, or the signal that ended it. */
  readonly ended: Promise<number | string>;
  readonly pid: number;
  private readonly child: ChildProcess;
  private readonly changes = new EventEmitter();
  private over = false;

  constructor([command, ...args]: string[], options: SpawnOptions) {
    this.child = spawn(command!, args, { cwd: projectRoot, ...options, detached: true, stdio: 'pipe' });
    this.pid = this.child.pid!;
    trackProcess(this.pid);
    for (const name of ['stdout', 'stderr'] as const) {
      this.child[name]!.setEncoding('utf8').on('data', (text: string) => {
        this[name] = (this[name] + text).slice(-maxOutput);
        this.changes.emit('change');
      });
    }
    this.ended = new Promise((resolve) => {
      this.child.on('close', (code, signal) => {
        this.over = true;
        this.changes.emit('change');
        resolve(code ?? signal!);
      });
    });
  }

  /** Resolves as soon as the text appears, so that a test can interrupt the step that it announces. */
  async prints(text: string, ms = 90_000): Promise<this> {
    const output = () => this.stdout + this.stderr;
    const signal = AbortSignal.timeout(ms);
    while (!output().includes(text)) {
      if (this.over || signal.aborted) throw new Error(`Expected "${text}" in:\n${output()}`);
      await once(this.changes, 'change', { signal }).catch(() => undefined);
    }
    return this;
  }

  ready(ms?: number): Promise<this> {
    return this.prints('Waypost is ready', ms);
  }

  stop(signal: NodeJS.Signals = 'SIGTERM', to: 'process' | 'group' = 'process'): Promise<number | string> {
    if (!this.over) sendSignal(to === 'group' ? -this.pid : this.pid, signal);
    return this.ended;
  }
}

/** A data folder and two ports, on which the launcher can be run again and again. */
export class Installation {
  readonly scratch = makeScratchFolder();
  readonly client: Client;
  dataFolder = join(this.scratch, 'data');
  private readonly launches: Launch[] = [];

  private constructor(apiPort: number, visitorPort: number) {
    this.client = new Client({ apiPort, visitorPort, key: 'the-admin-key-of-the-launcher-tests' });
  }

  static async create(): Promise<Installation> {
    return new Installation(await freePort(), await freePort());
  }

  /** The same, for tests that are not about the first start: the database is a copy of a new one. */
  static async withDatabase(): Promise<Installation> {
    const installation = await Installation.create();
    mkdirSync(installation.dataFolder, { mode: 0o700 });
    await copyEmptyDatabase(installation.dataFolder);
    return installation;
  }

  launch(env: NodeJS.ProcessEnv = {}, command = waypostStart, options: SpawnOptions = {}): Launch {
    const { apiPort, visitorPort, key } = this.client.target;
    const settings = {
      WAYPOST_DATA_DIR: this.dataFolder,
      WAYPOST_PORT: String(visitorPort),
      WAYPOST_API_PORT: String(apiPort),
      WAYPOST_ADMIN_KEY: key,
      WAYPOST_REDIRECT_WORKERS: '1',
    };
    const launch = new Launch(command, { ...options, env: { ...neutralEnvironment(), ...settings, ...env } });
    this.launches.push(launch);
    return launch;
  }

  read(file: string): string {
    return readFileSync(join(this.dataFolder, file), 'utf8').trim();
  }

  pid(name: string): number {
    return Number(this.read(`run/${name}.pid`));
  }

  pids(): number[] {
    const pids = processNames.map((name) => this.pid(name));
    // The test may be about to kill the launcher, which would otherwise stop them.
    pids.forEach(trackProcess);
    return pids;
  }

  async remove(): Promise<void> {
    await Promise.all(this.launches.map((launch) => launch.stop('SIGTERM', 'group')));
    const pidFiles = new PidFiles(this.dataFolder);
    for (const pid of processNames.flatMap((name) => pidFiles.running(name) ?? [])) sendSignal(-pid, 'SIGKILL');
    removeFolder(this.scratch);
  }
}
