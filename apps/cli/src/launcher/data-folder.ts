import { randomBytes } from 'node:crypto';
import { accessSync, constants } from 'node:fs';
import { join } from 'node:path';
import { type Settings, StartupError } from '@waypost/settings';
import { makePrivateFolder, readIfPresent, writePrivateFile } from '../files/private-files';
import { dataFolderPath } from '../files/running-instance';
import { refuseNewerDataFolder } from './data-format';

export function openDataFolder(settings: Settings): string {
  const folder = dataFolderPath(settings.WAYPOST_DATA_DIR);
  refuseNewerDataFolder(folder);
  try {
    accessSync(makePrivateFolder(join(folder, 'run')), constants.W_OK);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new StartupError(`Cannot write to the data folder ${folder} (${String(code)}): set WAYPOST_DATA_DIR`);
  }
  return folder;
}

export type AdminKey = { value: string } & ({ source: 'environment' } | { source: 'new' | 'stored'; file: string });

export function adminKey(settings: Settings, dataFolder: string): AdminKey {
  if (settings.WAYPOST_ADMIN_KEY !== undefined) return { source: 'environment', value: settings.WAYPOST_ADMIN_KEY };
  const file = join(dataFolder, 'admin-key');
  const stored = readIfPresent(file)?.trim();
  if (stored) return { source: 'stored', value: stored, file };
  const value = randomBytes(24).toString('hex');
  writePrivateFile(file, `${value}\n`);
  return { source: 'new', value, file };
}
