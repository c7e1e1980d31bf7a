import { existsSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { onPath } from '../files/on-path';
import { runTool } from '../processes/run-tool';
import { serverUser } from './postgres-access';
import { packagedPostgres } from './postgres-package';

/** A data folder opens under any build of the major version that made it, and under no other. */
const major = 18;
const debianFolder = `/usr/lib/postgresql/${major}/bin`;

/** The folder of `postgres` and `initdb`. An installed PostgreSQL comes first, since the system keeps it up to date. */
export async function postgresBinaries(): Promise<string> {
  return (await installedPostgres()) ?? packagedPostgres();
}

export async function installedPostgres(): Promise<string | undefined> {
  for (const folder of [...onPath('postgres').map((path) => dirname(realpathSync(path))), debianFolder]) {
    if (await isUsable(folder).catch(() => false)) return folder;
  }
  return undefined;
}

async function isUsable(folder: string): Promise<boolean> {
  if (!existsSync(join(folder, 'initdb'))) return false;
  // Runs as the server's user, who may be unable to reach the programs.
  const options = { cwd: '/', env: {}, ...serverUser() };
  const version = await runTool(join(folder, 'postgres'), ['--version'], options);
  if (!version.includes(`(PostgreSQL) ${major}.`)) return false;
  // Some systems package the extensions separately.
  const shared = await runTool(join(folder, 'pg_config'), ['--sharedir'], options);
  return existsSync(join(shared.trim(), 'extension', 'pg_trgm.control'));
}
