import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { StartupError } from '@waypost/settings';

/**
 * The newest versions that this release can open, by the file that states each. The first layout of the folder has no
 * `format` file: a release that changes the layout writes one.
 */
const newest = { format: 1, 'postgres/PG_VERSION': 18 };

export function refuseNewerDataFolder(dataFolder: string): void {
  for (const [file, known] of Object.entries(newest)) {
    if (versionIn(join(dataFolder, file)) <= known) continue;
    throw new StartupError(
      `The data folder ${dataFolder} was written by a newer Waypost: its ${file} is not ${known}. ` +
        'Run that release, or a later one',
    );
  }
}

function versionIn(path: string): number {
  try {
    return Number(readFileSync(path, 'utf8'));
  } catch {
    return 0; // The file may be missing. Any other error is reported by the code that opens the folder next.
  }
}
