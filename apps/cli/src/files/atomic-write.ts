import { randomBytes } from 'node:crypto';
import { createWriteStream, openSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Failure } from '../terminal/failure';

const stopSignals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** The file gets all of the content, or stays as it was. */
export async function writeFileAtomically(path: string, content: AsyncIterable<Uint8Array>): Promise<void> {
  const old = statSync(path, { throwIfNoEntry: false });
  if (old && !old.isFile()) throw new Failure(`${path} is not a regular file`);
  const target = old ? realpathSync(path) : path;
  const temporary = join(dirname(target), `.waypost-${randomBytes(6).toString('hex')}.partial`);
  await withCleanupOnFailure(
    async () => {
      // If the stream opened the file itself, it could fail first and then create the file after the clean-up.
      const fd = openSync(temporary, 'wx', old?.mode);
      await pipeline(content, createWriteStream(temporary, { fd, flush: true }));
      renameSync(temporary, target);
    },
    () => rmSync(temporary, { force: true }),
  ).catch((error: unknown) => {
    const { syscall, code } = error as NodeJS.ErrnoException;
    throw syscall === undefined ? error : new Failure(`Cannot write ${path} (${String(code)})`);
  });
}

/** Calls `cleanUp` if the work fails, or if a signal ends the process meanwhile. */
export async function withCleanupOnFailure(work: () => Promise<void>, cleanUp: () => void): Promise<void> {
  const stop = (signal: NodeJS.Signals): void => {
    cleanUp();
    process.kill(process.pid, signal);
  };
  for (const signal of stopSignals) process.once(signal, stop);
  try {
    await work();
  } catch (error) {
    cleanUp();
    throw error;
  } finally {
    for (const signal of stopSignals) process.off(signal, stop);
  }
}
