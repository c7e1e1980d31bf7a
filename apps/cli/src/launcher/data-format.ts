import { join } from 'node:path';
import { StartupError } from '@waypost/settings';
import { readIfPresent } from '../files/private-files';

/**
 * The newest versions that this release can open, by the file that states each. The first layout of the folder has no
 * `format` file: a release that changes the layout writes one.
 */
const newest = { format: 1, 'postgres/PG_VERSION': 18 };

export function refuseNewerDataFolder(dataFolder: string): void {
  for (const [file, known] of Object.entries(newest)) {
    const version = versionIn(join(dataFolder, file));
    if (version === undefined || version <= known) continue;
    throw new StartupError(
      `The data folder ${dataFolder} was written by a newer Waypost: its ${file} is not ${known}. ` +
        'Run that release, or a later one',
    );
  }
}

function versionIn(path: string): number | undefined {
  try {
    const text = readIfPresent(path);
    return text === undefined ? undefined : Number(text);
  } catch {
    return undefined; // The code that opens the folder next reports the error.
  }
}
