import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { EmbeddedServer } from '../../apps/cli/src/servers/embedded-server';
import { preparePostgres } from '../../apps/cli/src/servers/postgres';
import { prepareRedis } from '../../apps/cli/src/servers/redis';
import { copyEmptyDatabase } from './empty-database';
import { freePort } from './ports';
import { makeScratchFolder, removeFolder } from './scratch';
import { type Controllable, TestProcess } from './test-process';

/** A real server with the launcher's settings, on data of its own. */
export interface TestServer {
  url: string;
  /** Further settings that a client needs. */
  env?: NodeJS.ProcessEnv;
  /** For killing it and starting it again, at the same address and on the same data. */
  process: Controllable;
  /** Stops it for good and deletes its data. */
  stop(): Promise<void>;
}

/**
 * For tests, but not for benchmarks. Tests store little, and they kill processes but never the machine, so writes
 * survive without a flush to the disk.
 */
const testSettings = ['shared_buffers=32MB', 'fsync=off'];

export function startPostgres(): Promise<TestServer> {
  return startServer(async (folder) => {
    await copyEmptyDatabase(folder);
    const server = await preparePostgres(folder);
    if (process.env.JEST_WORKER_ID) server.program.args.push(...testSettings.flatMap((setting) => ['-c', setting]));
    return server;
  });
}

export function startRedis(): Promise<TestServer> {
  return startServer(async (folder) => {
    // Without this, the launcher's code would pick a port that is not reserved.
    writeFileSync(join(folder, 'redis-url'), `redis://127.0.0.1:${await freePort()}`, { mode: 0o600 });
    return prepareRedis(folder);
  });
}

async function startServer(prepare: (folder: string) => Promise<EmbeddedServer>): Promise<TestServer> {
  const folder = makeScratchFolder();
  try {
    const { url, program } = await prepare(folder);
    const process = new TestProcess(program);
    await process.start();
    return { url, process, stop: () => process.stop().then(() => removeFolder(folder)) };
  } catch (error) {
    removeFolder(folder);
    throw error;
  }
}
