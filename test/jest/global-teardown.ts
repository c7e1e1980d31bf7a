import { cleanUpRun, runFolder } from '../support/run-folder';

export default function globalTeardown(): Promise<void> {
  return cleanUpRun(runFolder()!);
}
