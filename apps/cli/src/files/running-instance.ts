import { rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import envPaths from 'env-paths';
import { processStartTime } from '../processes/start-time';
import { readIfPresent, writePrivateFile } from './private-files';

/** Where an API is, and the key to use there. */
export interface Instance {
  url: string;
  key: string;
}

type Announcement = Instance & { pid: number; started?: string };

/** @param setting the value of WAYPOST_DATA_DIR */
export function dataFolderPath(setting: string | undefined): string {
  return resolve(setting?.trim() || envPaths('waypost', { suffix: '' }).data);
}

/** Writes the file by which other commands find this launcher's API. Returns a function that removes it. */
export function announceInstance(dataFolder: string, instance: Instance): () => void {
  const announcement: Announcement = { ...instance, pid: process.pid, started: processStartTime(process.pid) };
  writePrivateFile(announcementPath(dataFolder), JSON.stringify(announcement));
  return () => rmSync(announcementPath(dataFolder), { force: true });
}

/** Ignores the file of a dead launcher, because another program may have its port now and must not get the key. */
export function runningInstance(dataFolder: string): Instance | undefined {
  const text = readIfPresent(announcementPath(dataFolder));
  if (text === undefined) return undefined;
  const { url, key, pid, started } = JSON.parse(text) as Announcement;
  return started !== undefined && started === processStartTime(pid) ? { url, key } : undefined;
}

function announcementPath(dataFolder: string): string {
  return join(dataFolder, 'run', 'api.json');
}
