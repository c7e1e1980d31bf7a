import { mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { runTool } from '../processes/run-tool';

/**
 * Unpacks the distribution's Redis, and the libraries that the system lacks for it, into `folder`. apt checks the
 * packages' signatures as usual, but works on lists of its own, so this needs no root and installs nothing.
 */
export async function unpackRedisPackages(folder: string, signal?: AbortSignal): Promise<void> {
  const work = join(folder, 'apt');
  const archives = join(work, 'archives');
  for (const name of ['lists', 'archives']) await mkdir(join(work, name, 'partial'), { recursive: true });
  // The system's hooks are meant for the system's lists, and some need root.
  const hooks = ['Pre-Invoke', 'Post-Invoke', 'Post-Invoke-Success'].map((name) => `#clear APT::Update::${name};\n`);
  await writeFile(join(work, 'apt.conf'), hooks.join(''));
  const options = [
    `Dir::State::Lists=${join(work, 'lists')}`,
    `Dir::Cache=${work}`,
    `Dir::Cache::Archives=${archives}`,
    'Debug::NoLocking=true',
    'Acquire::Languages=none',
  ].flatMap((option) => ['-o', option]);
  const apt = (...args: string[]): Promise<string> =>
    runTool('apt-get', ['-qq', '-c', join(work, 'apt.conf'), ...options, ...args], { signal });

  // One broken source fails the update, though the distribution's own lists have arrived.
  let updateFailure: unknown;
  await apt('update').catch((error: unknown) => (updateFailure = error));
  const download = ['install', '--download-only', '--reinstall', '--no-install-recommends'];
  await apt(...download, 'redis-server', 'redis-tools').catch((error: unknown) => {
    throw updateFailure ?? error;
  });
  for (const name of await readdir(archives)) {
    if (name.endsWith('.deb')) await runTool('dpkg-deb', ['-x', join(archives, name), folder], { signal });
  }
  await rm(work, { recursive: true });
}
