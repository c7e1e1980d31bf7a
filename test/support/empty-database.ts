import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cached } from '../../apps/cli/src/files/cache-folder';
import { runTool } from '../../apps/cli/src/processes/run-tool';
import { preparePostgres } from '../../apps/cli/src/servers/postgres';
import { postgresBinaries } from '../../apps/cli/src/servers/postgres-binaries';
import { freePort } from './ports';
import { projectRoot } from './scratch';

/** Copies the files of an empty PostgreSQL cluster into a data folder, which is many times quicker than `initdb`. */
export async function copyEmptyDatabase(dataFolder: string): Promise<void> {
  const source = readFileSync(join(projectRoot, 'apps/cli/src/servers/postgres-cluster.ts'));
  const version = createHash('sha256')
    .update(source)
    .update(await runTool(join(await postgresBinaries(), 'postgres'), ['--version']));
  const original = await cached(`test-database-${version.digest('hex').slice(0, 16)}`, async (folder) => {
    await preparePostgres(folder);
  });
  await runTool('cp', ['-Rp', join(original, 'postgres'), dataFolder]);
  const url = new URL(readFileSync(join(original, 'postgres-url'), 'utf8').trim());
  url.port = String(await freePort());
  writeFileSync(join(dataFolder, 'postgres-url'), url.href, { mode: 0o600 });
}
