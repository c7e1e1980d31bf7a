import { join } from 'node:path';
import { readIfPresent } from '../files/private-files';
import { dataFolderPath, runningInstance } from '../files/running-instance';
import { Failure } from '../terminal/failure';
import { print } from '../terminal/output';

/** This needs no authentication, because whoever can read the data folder controls the installation anyway. */
export function printAdminKey(): void {
  const folder = dataFolderPath(process.env.WAYPOST_DATA_DIR);
  const key = runningInstance(folder)?.key ?? readIfPresent(join(folder, 'admin-key'))?.trim();
  if (!key) throw new Failure(`${folder} holds no admin key. Start Waypost with WAYPOST_ADMIN_KEY set to a new one`);
  print(key);
}
