import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { installedPostgres } from '../../apps/cli/src/servers/postgres-binaries';
import { makeScratchFolder, removeFolder } from '../support/scratch';

const { PATH } = process.env;
let scratch: string;
beforeEach(() => chmodSync((scratch = makeScratchFolder()), 0o755));
afterEach(() => {
  process.env.PATH = PATH;
  removeFolder(scratch);
});

/** Fakes as much of an installation as the launcher inspects. */
function install(name: string, version: string, { extensions = true, mode = 0o755 } = {}) {
  const folder = join(scratch, name);
  mkdirSync(join(folder, 'extension'), { recursive: true });
  if (extensions) writeFileSync(join(folder, 'extension', 'pg_trgm.control'), '');
  const says = { postgres: `postgres (PostgreSQL) ${version}`, initdb: '', pg_config: folder };
  for (const [program, text] of Object.entries(says)) {
    writeFileSync(join(folder, program), `#!/bin/sh\necho '${text}'\n`);
    chmodSync(join(folder, program), mode);
  }
  chmodSync(folder, 0o755);
  return folder;
}

it('takes the first PostgreSQL on the PATH that has the right version and extensions, and can be run', async () => {
  const folders = [
    install('older', '17.6'),
    install('newer', '19.1'),
    install('beta', '18beta1'),
    install('bare', '18.1', { extensions: false }),
    install('closed', '18.1', { mode: process.getuid?.() === 0 ? 0o700 : 0o600 }),
    install('right', '18.1 (Debian 18.1-1)'),
    install('later', '18.2'),
  ];
  process.env.PATH = folders.join(delimiter);
  expect(await installedPostgres()).toBe(join(scratch, 'right'));
});
