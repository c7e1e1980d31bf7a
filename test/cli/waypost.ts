import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { join } from 'node:path';
import { neutralEnvironment, projectRoot } from '../support/scratch';

export interface RunResult {
  /** The exit code, or the signal that ended it. */
  code: number | string;
  stdout: string;
  stderr: string;
}

const main = join(projectRoot, 'dist/apps/cli/main.js');

// The tests have no terminal, so the streams are patched to claim that they are one.
const asTerminal = ['--import', 'data:text/javascript,process.stdout.isTTY=process.stderr.isTTY=true'];

/** The built `waypost` command, with these settings and none of a developer's own. */
export class Waypost {
  constructor(
    private readonly env: NodeJS.ProcessEnv,
    private readonly nodeOptions: string[] = [],
  ) {}

  with(env: NodeJS.ProcessEnv): Waypost {
    return new Waypost({ ...this.env, ...env }, this.nodeOptions);
  }

  onTerminal(): Waypost {
    return new Waypost({ ...this.env, TERM: 'xterm' }, asTerminal);
  }

  spawn(...args: string[]): { child: ChildProcessWithoutNullStreams; output: RunResult; ended: Promise<RunResult> } {
    const env = { ...neutralEnvironment(), ...this.env };
    const child = spawn(process.execPath, [...this.nodeOptions, main, ...args], { env });
    const output: RunResult = { code: '', stdout: '', stderr: '' };
    child.stdin.on('error', () => undefined); // The command may exit without reading all of its input.
    for (const name of ['stdout', 'stderr'] as const) {
      child[name].setEncoding('utf8').on('data', (text: string) => (output[name] += text));
    }
    const ended = new Promise<RunResult>((resolve) => {
      child.on('close', (code, signal) => resolve({ ...output, code: code ?? signal! }));
    });
    return { child, output, ended };
  }

  pipe(input: string | Buffer, ...args: string[]): Promise<RunResult> {
    const { child, ended } = this.spawn(...args);
    child.stdin.end(input);
    return ended;
  }

  run(...args: string[]): Promise<RunResult> {
    return this.pipe('', ...args);
  }

  /** The output of a run that must succeed. */
  async stdoutOf(...args: string[]): Promise<string> {
    const ran = await this.run(...args);
    if (ran.code !== 0) throw new Error(`waypost ${args.join(' ')} ended with ${ran.code}: ${ran.stderr}`);
    return ran.stdout;
  }

  async json(...args: string[]): Promise<any> {
    return JSON.parse(await this.stdoutOf(...args, '--json'));
  }
}

/** A run that printed nothing but one line about its failure. */
export function failure(code: number, cause: string): RunResult {
  const escaped = cause.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
  return { code, stdout: '', stderr: expect.stringMatching(new RegExp(`^waypost: .*${escaped}.*\n$`)) };
}
