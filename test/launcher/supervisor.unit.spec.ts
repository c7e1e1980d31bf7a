import { join } from 'node:path';
import { Supervisor } from '../../apps/cli/src/launcher/supervisor';
import type { Program } from '../../apps/cli/src/processes/program';
import { eventually } from '../support/eventually';
import { makeScratchFolder, removeFolder } from '../support/scratch';

const app = (name: string, script: string): Program => ({
  name,
  command: process.execPath,
  args: ['-e', script],
  options: {},
  stopSignal: 'SIGTERM',
});

let supervisor: Supervisor;
let errors: string[];
let scratch: string;
beforeEach(() => {
  supervisor = new Supervisor(new AbortController().signal);
  scratch = makeScratchFolder();
  errors = [];
  jest.spyOn(process.stderr, 'write').mockImplementation((text) => errors.push(String(text)) > 0);
});
afterEach(async () => {
  await supervisor.stop();
  jest.restoreAllMocks();
  removeFolder(scratch);
});

it("fails a start with the app's own line when it exits with 78", async () => {
  const start = supervisor.start(app('command', 'console.error("Fix this"); process.exit(78)'));
  await expect(start).rejects.toThrow(/^Fix this$/);
});

it('fails a start with the stack of an app that crashes before it is ready', async () => {
  const start = supervisor.start(app('command', 'throw new Error("A bug")'));
  await expect(start).rejects.toThrow(/command did not start \(exit code 1\)[^]*Error: A bug\n +at /);
});

it('leaves an app down that exits with 78 on a restart, while the others go on', async () => {
  const marker = JSON.stringify(join(scratch, 'ran'));
  const crashesThenRefuses = `
    if (fs.existsSync(${marker})) { console.error('Fix this'); process.exit(78); }
    fs.writeFileSync(${marker}, '');
    process.send('ready', () => process.exit(1));`;
  await supervisor.start(app('redirect', `process.on('disconnect', process.exit).send('ready')`));
  await supervisor.start(app('projector', crashesThenRefuses));
  const allEnded = jest.fn();
  void supervisor.whileAnyRuns().then(allEnded);

  await eventually(() => expect(errors).toContain('projector will not be started again: Fix this\n'));
  expect(allEnded).not.toHaveBeenCalled();
});
