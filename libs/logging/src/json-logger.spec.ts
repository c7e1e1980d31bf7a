import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { projectRoot } from '../../../test/support/scratch';
import { JsonLogger } from './json-logger';
import { loggingLimits } from './limits';

it('lets a process exit when nobody reads its log any more', async () => {
  const program = `
    import { JsonLogger } from './libs/logging/src/json-logger.ts';
    const logger = new JsonLogger('test', 'info');
    process.stdout.on('error', () => undefined);
    for (const line of ['first', 'second']) logger.warn(line);
    process.exit(0);`;
  const child = spawn(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', program], {
    cwd: projectRoot,
    stdio: ['ignore', 'pipe', 'inherit'],
    timeout: 60_000,
    killSignal: 'SIGKILL',
  });
  child.stdout.destroy();
  expect(await once(child, 'exit')).toEqual([0, null]);
});

it('drops lines while too much output is unread', () => {
  const linesWritten = (unread: number) => {
    const stdout = { writableLength: unread, write: jest.fn() };
    const logger = new JsonLogger('test', 'info');
    const replaced = jest.spyOn(process, 'stdout', 'get').mockReturnValue(stdout as never);
    logger.warn('line');
    replaced.mockRestore();
    return stdout.write.mock.calls.length;
  };
  const { unreadBytes } = loggingLimits;
  expect([linesWritten(unreadBytes - 1), linesWritten(unreadBytes)]).toEqual([1, 0]);
});
